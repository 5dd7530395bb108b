REM Texts that differ only in their numbers, and numbers that are parts of something else
x=3:x1=7:E=2:DIM a(9):a(2)=5
FOR i%=1 TO 2:FOR j%=1 TO 22:READ t$:PROCshow(t$):NEXT:RESTORE:PRINT:NEXT
FOR i%=1 TO 3:PRINT EVAL(STR$ i%+"+FNdown("+STR$ i%+")*"+STR$(10*i%));:NEXT:PRINT
PROCshow("1+"+CHR$1):PROCshow("LEN"""+CHR$2+"""+4"):PRINT
END
DEF FNdown(n%):IF n%=0 THEN =1 ELSE =EVAL(STR$ n%+"+FNdown("+STR$(n%-1)+")*"+STR$(n%+1))
DEF PROCshow(t$)
LOCAL ERROR
ON ERROR LOCAL PRINT "error ";ERR;" ";:ENDPROC
PRINT ;EVAL t$;" ";
ENDPROC
DATA 1+2,3+4,1.5+2,2147483647+1,2147483648+1,2147483647.+1,1E+2+3,1E-2*4,E+2,x1+1,x*1,3EOR5
DATA &1E+2,&FFFFFFFF+2,%101+1,a(2)-.5,"""1+2""+""3""",SQR 16+SQR9,2^2^3,-2^2,1/0,7 8
