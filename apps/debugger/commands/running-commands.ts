import { Unwind } from "../../../kernel/control-transfer.ts";
import type { Motion } from "../control/stops.ts";
import { nothingStopped } from "../errors.ts";
import { findRegister } from "../processor/target.ts";
import { backtraceLines } from "../reports/backtrace.ts";
import { addressText } from "../text.ts";
import type { CommandTable, CommandTools, DebuggerCommand } from "./command.ts";

function requireStop({ session }: CommandTools): void {
  if (!session.reason) throw nothingStopped();
}

function stepping(motion: Motion, syntax: string, help: string): DebuggerCommand {
  return {
    help,
    syntax,
    run(tools, args) {
      const count = motion === "out" ? 1 : args.count();
      args.end();
      requireStop(tools);
      tools.session.resume(motion, tools.prompt, count);
    },
  };
}

function debugCommand({ prompt, session, kernel }: CommandTools, line: string): void {
  let startedProgram = false;
  session.stopAtNext("step", prompt);
  try {
    kernel.os.command(line);
  } catch (thrown) {
    startedProgram = thrown instanceof Unwind;
    throw thrown;
  } finally {
    if (!startedProgram) session.cancel(prompt);
  }
}

export const RUNNING_COMMANDS: CommandTable = {
  Backtrace: {
    help: "*Backtrace lists the calls that led to where the program is stopped.",
    syntax: "*Backtrace",
    run(tools, args) {
      args.end();
      requireStop(tools);
      tools.print(...backtraceLines(tools));
    },
  },
  Continue: {
    help: "*Continue lets a stopped program carry on.",
    syntax: "*Continue",
    run(tools, args) {
      const { session, prompt, registers, kernel, print } = tools;
      const { abandoned } = prompt;
      args.end();
      if (!abandoned) requireStop(tools);
      if (session.breakpoints.at(registers.pc)) print(`Continue from breakpoint set at ${addressText(registers.pc)}`);
      if (session.reason || !abandoned) return session.resume("continue", prompt);
      prompt.abandoned = undefined;
      kernel.processor.restoreContext(abandoned);
      registers.takeChanges();
      session.resumeAbandoned();
    },
  },
  Debug: {
    help: "*Debug gives the Debug* prompt, until Escape. With a command, it runs that and stops at the first ARM instruction.",
    syntax: "*Debug [<command>]",
    run(tools, args, tail) {
      if (!args.ended) debugCommand(tools, tail);
      else if (!tools.session.reason) tools.prompt.enter();
    },
  },
  SetReg: {
    help: "*SetReg changes a register of the stopped program.",
    syntax: "*SetReg <reg> <data|reg>",
    run(tools, args) {
      requireStop(tools);
      const register = findRegister(tools.processors.target, args.word()) ?? args.fail();
      const value = args.sum();
      args.end();
      register.set(BigInt.asUintN(register.bits, value));
      tools.session.notify();
    },
  },
  ShowRegs: {
    help: "*ShowRegs shows the registers of the stopped program, or as they were at the last stop or abort.",
    syntax: "*ShowRegs",
    run({ registers, print }, args) {
      args.end();
      print(...registers.lines());
    },
  },
  Step: stepping("step", "*Step [<count>]", "*Step runs one instruction, following it into any call."),
  StepBack: {
    help: "*StepBack undoes an instruction, in the registers and in memory. It can go back as far as the last SWI.",
    syntax: "*StepBack [<count>]",
    run(tools, args) {
      const count = args.count();
      args.end();
      requireStop(tools);
      tools.session.stepBack(count);
      tools.prompt.announce();
    },
  },
  StepOut: stepping("out", "*StepOut", "*StepOut runs until the present subroutine returns."),
  StepOver: stepping("over", "*StepOver [<count>]", "*StepOver runs one instruction, and the whole of any call."),
};
