/** Adds up 1, 2 and 4, and prints 7. `start` is at &8000, `sum` at &801C, `fetch` at &8038 and `total` at &804C. */
export const SUM = `start   ADR     R1, table
        MOV     R2, #3
        BL      sum
        STR     R0, total
        ADD     R0, R0, #"0"
        SWI     OS_WriteC
        SWI     OS_Exit
sum     STMFD   R13!, {R14}
        MOV     R0, #0
loop    BL      fetch
        ADD     R0, R0, R3
        SUBS    R2, R2, #1
        BNE     loop
        LDMFD   R13!, {PC}
fetch   LDR     R3, [R1], #4
        MOV     PC, R14
table   DCD     1, 2, 4
total   DCD     0
`;

/** Doubles a number with bit 40 set, and prints "!". `double` is at &8018. */
export const DOUBLE_64 = `        .arch armv8-a
start:  mov     x19, #0x10000000000
        bl      double
        str     x19, [sp, #-16]!
        mov     x10, #0x121
        svc     #0
        b       finish
double: add     x19, x19, x19
        ret
finish: swi     OS_Exit
`;

/** Starts a source under *Debug, and types the commands. Returns what each printed, after what the first stop did. */
export function debug(machine, source, ...commands) {
  machine.with((os) => os.files.write("RAM:$.prog/s", source));
  machine.type(commands.map((command) => `${command}\n`).join(""));
  return machine.command("Debug RAM:$.prog/s").split(/^Debug\*.*\n/m);
}

export function thrownBy(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error("The program did not fail");
}
