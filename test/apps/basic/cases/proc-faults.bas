REM Where and when the faults in a call are found
y=1:PROCtwo(FNchange,3):PRINT y
FOR case=1 TO 4:PROCtry:NEXT:END
DEF PROCtry:LOCAL ERROR
ON ERROR LOCAL PRINT REPORT$;" at ";ERL:ENDPROC
IF case=1 THEN PROCempty()
IF case=2 THEN PROCtwo(1,2) PRINT
IF case=3 THEN LET y 1
IF case=4 THEN $&7000="low"
ENDPROC
DEF PROCempty():ENDPROC
DEF PROCtwo(x,y):PRINT x,y:ENDPROC
DEF FNchange:y=7:=2
