; The functions of stdio.h, while the buffer has the bytes or the room for them.

getchar         LDR     a1, [sl, #StateFromLimit]
                LDR     a1, [a1, #State_Ansi]
                ADD     a1, a1, #Ansi_Files
getc
fgetc           LDMIA   a1, {a2, a3}            ; the pointer and the count
                SUBS    a3, a3, #1
                BLT     Host___filbuf
                LDRB    ip, [a2], #1
                STMIA   a1, {a2, a3}
                MOV     a1, ip
                Return

putchar         LDR     a2, [sl, #StateFromLimit]
                LDR     a2, [a2, #State_Ansi]
                ADD     a2, a2, #Ansi_Files + File_Size
putc
fputc           LDR     a3, [a2, #File_OutCount]
                SUBS    a3, a3, #1
                BLT     Host___flsbuf
                STR     a3, [a2, #File_OutCount]
                LDR     a3, [a2, #File_Pointer]
                STRB    a1, [a3], #1
                STR     a3, [a2, #File_Pointer]
                AND     a1, a1, #&FF
                Return

EndFlag         EQU     &40
ErrorFlag       EQU     &80

feof            LDR     a1, [a1, #File_Flags]
                AND     a1, a1, #EndFlag
                Return

ferror          LDR     a1, [a1, #File_Flags]
                AND     a1, a1, #ErrorFlag
                Return

fgets           SUBS    a2, a2, #1
                MOVLT   a1, #0
                Return  LT
                STMFD   sp!, {v1-v4, lr}
                MOV     v1, a1
                MOV     v2, a1
                ADD     v3, a1, a2
                MOV     v4, a3
LineNext        TEQ     v2, v3
                BEQ     LineEnd
                MOV     a1, v4
                BL      fgetc
                CMP     a1, #0
                BLT     LineCutShort
                STRB    a1, [v2], #1
                TEQ     a1, #10
                BNE     LineNext
LineCutShort    SUBS    a1, v2, v1
                Leave   v1-v4, EQ
LineEnd         MOV     a1, #0
                STRB    a1, [v2]
                MOV     a1, v1
                Leave   v1-v4

; Takes A2 times A3 bytes from one of the counts of the FILE at A4, and leaves that number in LR, with A3 and the
; return address stacked. If the count is too small, it goes to $otherwise with nothing changed.
                MACRO
$name           Reserve $count, $otherwise
$name           STMFD   sp!, {a3, lr}
                ORR     ip, a2, a3
                MOVS    ip, ip, LSR #15         ; so that the product cannot overflow
                MUL     lr, a2, a3
                LDREQ   ip, [a4, #$count]
                MOVNE   ip, #0
                CMP     lr, #1
                CMPGE   ip, lr
                LDMLTFD sp!, {a3, lr}
                BLT     $otherwise
                SUB     ip, ip, lr
                STR     ip, [a4, #$count]
                MEND

fputs           STMFD   sp!, {a1, a2, lr}
                BL      strlen
                MOV     a3, a1
                LDMFD   sp!, {a1, a2, lr}
                LDR     ip, [a2, #File_OutCount]
                CMP     ip, a3
                BLE     Host_fputs
                STMFD   sp!, {v1, lr}
                MOV     a4, a2
                MOV     a2, #1
                BL      fwrite
                MOV     a1, #0
                Leave   v1

fwrite          Reserve File_OutCount, Host_fwrite
                MOV     a2, a1
                LDR     a1, [a4, #File_Pointer]
                ADD     ip, a1, lr
Transfer        STR     ip, [a4, #File_Pointer]
                MOV     a3, lr
                BL      memcpy
                Leave   a1

fread           Reserve File_InCount, Host_fread
                LDR     a2, [a4, #File_Pointer]
                ADD     ip, a2, lr
                B       Transfer
