REM The listing that OPT 1 and OPT 3 print
DIM c% 255:P%=&1000:O%=c%
[OPT 7
.a MOV R0,#1 ; a PRINT in a comment
.longlabelname EQUS "hello"
  EQUB 1:EQUW 2:ALIGN

   ; alone
.abcdefgh EQUS "abc":EQUS "":= "z":& 7
.b
  .indented  MOV R0,#2: .c
ANDEQ R0,R1,R2:ORR R0,R0,R1:MOVEQS R1,R2 \ keywords inside mnemonics
FNnothing:B P%+2
]
END
DEF FNnothing=0
