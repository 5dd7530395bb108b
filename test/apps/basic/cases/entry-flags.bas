REM The flags with which SYS and USR start, and FOR with a byte
SYS "OS_WriteC",65 TO ;flags:PRINT flags
DIM code% 31:P%=code%
[OPT 2:MOV R0,PC:MOV PC,R14:.link MOV R0,R14:MOV PC,R14:]
PRINT USR code%>>>28,USR link>>>28
!code%=0:FOR ?code%=254 TO 257:PRINT ~!code%;:NEXT:PRINT
