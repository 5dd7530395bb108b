REM A listing leaves COUNT above zero, which moves the next PRINT's columns
DIM code% 63:P%=&1000:O%=code%
[OPT 7
.start MOV R0,R0 ; first
.a%EQUD 1
: :.end
]
PRINT COUNT,1,2
L%=code%+3:O%=code%:P%=0
ON ERROR PRINT REPORT$:END
[OPT 14:EQUB 1:ALIGN:]
