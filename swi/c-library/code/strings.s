; The str functions of string.h.

strlen          ADD     a2, a1, #1
SeekEnd         LDRB    a3, [a1], #1
                TEQ     a3, #0
                BNE     SeekEnd
                SUB     a1, a1, a2
                Return

strcat          MVN     a3, #0
strncat         SUB     ip, a1, #1
AppendSeek      LDRB    a4, [ip, #1]!
                TEQ     a4, #0
                BNE     AppendSeek
Append          SUBS    a3, a3, #1
                LDRHSB  a4, [a2], #1
                MOVLO   a4, #0
                STRB    a4, [ip], #1
                TEQ     a4, #0
                BNE     Append
                Return

strcpy          MOV     ip, a1
CopyString      LDRB    a4, [a2], #1
                STRB    a4, [ip], #1
                TEQ     a4, #0
                BNE     CopyString
                Return

strncpy         MOV     ip, a1
CopyPadded      SUBS    a3, a3, #1
                Return  LO
                LDRB    a4, [a2]
                STRB    a4, [ip], #1
                TEQ     a4, #0
                ADDNE   a2, a2, #1
                B       CopyPadded

strcmp          LDRB    a4, [a1], #1
                LDRB    ip, [a2], #1
                CMP     a4, #1                  ; at the terminator, this leaves NE
                CMPHS   a4, ip
                BEQ     strcmp
                SUB     a1, a4, ip
                Return

strncmp         SUBS    a3, a3, #1
                MOVLO   a1, #0
                Return  LO
                LDRB    a4, [a1], #1
                LDRB    ip, [a2], #1
                CMP     a4, #1
                CMPHS   a4, ip
                BEQ     strncmp
                SUB     a1, a4, ip
                Return

strchr          AND     a2, a2, #&FF
SeekFirst       LDRB    a3, [a1], #1
                TEQ     a3, a2
                TEQNE   a3, #0
                BNE     SeekFirst
                TEQ     a3, a2
                SUBEQ   a1, a1, #1
                MOVNE   a1, #0
                Return

strrchr         AND     a2, a2, #&FF
                MOV     ip, a1
                MOV     a1, #0
SeekLast        LDRB    a3, [ip], #1
                TEQ     a3, a2
                SUBEQ   a1, ip, #1
                TEQ     a3, #0
                BNE     SeekLast
                Return

StringNext      TEQ     a4, #0
                MOVEQ   a1, #0
                Return  EQ
                ADD     a1, a1, #1
strstr          MOV     a3, #0
StringMatch     LDRB    ip, [a2, a3]
                TEQ     ip, #0
                Return  EQ
                LDRB    a4, [a1, a3]
                ADD     a3, a3, #1
                TEQ     a4, ip
                BEQ     StringMatch
                B       StringNext

; Moves A1 past the characters that are in the string at A2, or with SkipOthers those that are not.
SkipMembers     LDRB    a3, [a1], #1
                MOV     ip, a2
SkipMembersTry  LDRB    a4, [ip], #1
                TEQ     a4, #0
                SUBEQ   a1, a1, #1
                Return  EQ
                TEQ     a4, a3
                BNE     SkipMembersTry
                B       SkipMembers

SkipOthers      LDRB    a3, [a1], #1
                MOV     ip, a2
SkipOthersTry   LDRB    a4, [ip], #1
                TEQ     a4, a3
                SUBEQ   a1, a1, #1
                Return  EQ
                TEQ     a4, #0
                BNE     SkipOthersTry
                B       SkipOthers

strspn          STMFD   sp!, {v1, lr}
                MOV     v1, a1
                BL      SkipMembers
                SUB     a1, a1, v1
                Leave   v1

strcspn         STMFD   sp!, {v1, lr}
                MOV     v1, a1
                BL      SkipOthers
                SUB     a1, a1, v1
                Leave   v1

strpbrk         STMFD   sp!, {v1, lr}
                BL      SkipOthers
                TEQ     a3, #0
                MOVEQ   a1, #0
                Leave   v1

strtok          STMFD   sp!, {v1-v2, lr}
                LDR     v2, [sl, #StateFromLimit]
                TEQ     a1, #0
                LDREQ   a1, [v2, #State_NextToken]
                TEQ     a1, #0
                Leave   v1-v2, EQ
                BL      SkipMembers
                TEQ     a3, #0
                MOVEQ   v1, #0
                MOVNE   v1, a1
                BL      SkipOthers
                TEQ     a3, #0
                MOV     a3, #0
                STRNEB  a3, [a1], #1
                STR     a1, [v2, #State_NextToken]
                MOV     a1, v1
                Leave   v1-v2
