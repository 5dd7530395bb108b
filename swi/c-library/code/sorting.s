; qsort and bsearch, which call the program's comparison in their inner loops.

                MACRO
$label          MakeFrame
$label          MOV     ip, sp
                STMFD   sp!, {v1-v6, fp, ip, lr, pc}
                SUB     fp, ip, #4
                CMP     sp, sl
                BLLT    Host_extendStack
                MEND

                MACRO
$label          LeaveFrame $cond
                [ Wide
$label          LDM$cond.DB fp, {v1-v6, fp, sp, pc}
                |
$label          LDM$cond.DB fp, {v1-v6, fp, sp, pc}^
                ]
                MEND

; Calls the comparison in V4, and sets the flags from its result.
                MACRO
$label          Compare $first, $second
$label          MOV     a1, $first
                MOV     a2, $second
                MOV     lr, pc
                MOV     pc, v4
                CMP     a1, #0
                MEND

; V1 is the key, V2 the first element left, V3 their size and V5 their number.
bsearch         MakeFrame
                MOV     v1, a1
                MOV     v2, a2
                MOV     v5, a3
                MOV     v3, a4
                LDR     v4, [fp, #4]
Search          MOVS    a1, v5
                LeaveFrame EQ
                MOV     a1, v5, LSR #1
                MLA     v6, a1, v3, v2
                Compare v1, v6
                MOVEQ   a1, v6
                LeaveFrame EQ
                ADDGT   v2, v6, v3
                SUBGT   v5, v5, #1
                MOV     v5, v5, LSR #1
                B       Search

qsort           CMP     a2, #2
                Return  LO
                TEQ     a3, #0
                Return  EQ
                SUB     a2, a2, #1
                MLA     ip, a2, a3, a1
                MOV     a2, ip
; Quicksort, from the element at V1 to that at V2. V3 is their size, and V5 and V6 move inwards.
Sort            MakeFrame
                MOV     v1, a1
                MOV     v2, a2
                MOV     v3, a3
                MOV     v4, a4
SortRange       SUBS    a2, v2, v1
                LeaveFrame LE
                CMP     a2, v3, LSL #3
                BLO     SortByInsertion
                MOV     a1, v3, LSL #1          ; the pivot is the median of the first, middle and last
                BL      _kernel_udiv
                MLA     v5, a1, v3, v1
                MOV     v6, v1
                Compare v6, v2
                MOVGT   v6, v2
                Compare v5, v6
                MOVLT   v5, v6
                BLT     SortPartition
                TEQ     v6, v1
                MOVEQ   v6, v2
                MOVNE   v6, v1
                Compare v5, v6
                MOVGT   v5, v6
; The pivot goes first, and the rest are parted around it.
SortPartition   MOV     a1, v1
                MOV     a2, v5
                BL      Exchange
                MOV     v5, v1
                ADD     v6, v2, v3
SortUpwards     ADD     v5, v5, v3
                CMP     v5, v2
                BHI     SortDownwards
                Compare v5, v1
                BLT     SortUpwards
SortDownwards   SUB     v6, v6, v3
                CMP     v6, v1
                BEQ     SortParts
                Compare v6, v1
                BGT     SortDownwards
                CMP     v5, v6
                BHS     SortParts
                MOV     a1, v5
                MOV     a2, v6
                BL      Exchange
                B       SortUpwards

; The smaller part is sorted by recursion, so that the stack stays shallow.
SortParts       MOV     a1, v1
                MOV     a2, v6
                BL      Exchange
                SUB     a1, v6, v1
                SUB     a2, v2, v6
                CMP     a1, a2
                MOVLO   a1, v1
                SUBLO   a2, v6, v3
                ADDLO   v1, v6, v3
                ADDHS   a1, v6, v3
                MOVHS   a2, v2
                SUBHS   v2, v6, v3
                MOV     a3, v3
                MOV     a4, v4
                BL      Sort
                B       SortRange

SortByInsertion MOV     v5, v1
InsertNext      CMP     v5, v2
                LeaveFrame HS
                MOV     v6, v5
                ADD     v5, v5, v3
InsertLower     ADD     a2, v6, v3
                Compare v6, a2
                BLE     InsertNext
                MOV     a1, v6
                ADD     a2, v6, v3
                BL      Exchange
                CMP     v6, v1
                SUB     v6, v6, v3
                BHI     InsertLower
                B       InsertNext

; Swaps the V3 bytes at A1 with those at A2.
Exchange        ORR     a3, a1, a2
                ORR     a3, a3, v3
                TST     a3, #3
                MOV     ip, v3
                BNE     ExchangeBytes
ExchangeWords   LDR     a3, [a1]
                LDR     a4, [a2]
                STR     a4, [a1], #4
                STR     a3, [a2], #4
                SUBS    ip, ip, #4
                BNE     ExchangeWords
                Return
ExchangeBytes   LDRB    a3, [a1]
                LDRB    a4, [a2]
                STRB    a4, [a1], #1
                STRB    a3, [a2], #1
                SUBS    ip, ip, #1
                BNE     ExchangeBytes
                Return
