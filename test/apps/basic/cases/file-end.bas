REM INPUT# past the end of a file, and with markers that PRINT# never writes
f=OPENOUT "data":PRINT#f,"one"
BPUT#f,1:BPUT#f,0:BPUT#f,0:BPUT#f,1:BPUT#f,2
BPUT#f,&C0:BPUT#f,0:BPUT#f,0:BPUT#f,0:BPUT#f,&40:BPUT#f,&82
PTR#f=0:INPUT#f,a$,b,c:PRINT a$,b,c
PROCtry(TRUE):PROCtry(FALSE):CLOSE#f:END
DEF PROCtry(text):LOCAL ERROR
ON ERROR LOCAL PRINT ERR;" ";REPORT$:ENDPROC
PTR#f=EXT#f:IF text THEN INPUT#f,a$ ELSE INPUT#f,b
ENDPROC
