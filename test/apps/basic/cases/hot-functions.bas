REM Every bit of each function's results, over enough values to reach WebAssembly
DIM b% 7,h%(11)
FOR i%=-1500 TO 1500:x=i%/97:u=i%/1500:p=ABS x+0.01
PROCmix(0,SIN x):PROCmix(1,COS x):PROCmix(2,TAN u):PROCmix(3,ASN u):PROCmix(4,ACS u):PROCmix(5,ATN x)
PROCmix(6,LN p):PROCmix(7,LOG p):PROCmix(8,EXP u):PROCmix(9,x^2):PROCmix(10,(1+u/2)^(i% MOD 64)):PROCmix(11,SQR p/x^0)
NEXT
FOR i%=0 TO 11:PRINT ~h%(i%):NEXT
|b%=0.26^-64:PRINT ~!b%
ON ERROR PRINT REPORT$:END
PRINT (-2)^-64:x=-64:PRINT (-2)^x
DEF PROCmix(n%,v):|b%=v:h%(n%)=(h%(n%)<<1 OR h%(n%)>>>31) EOR !b% EOR b%?4:ENDPROC
