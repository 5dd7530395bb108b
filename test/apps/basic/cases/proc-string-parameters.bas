REM String parameters are saved on the stack, and arguments may be made of the parameters themselves
a$="outer a":b$="outer b, which is longer":E%=END
PROCtwo(b$,a$):PROCtwo(a$+"!",MID$(b$,3)):PROCback(a$,b$+a$):PRINT a$'b$
PRINT FNreverse("abcdefghijklmnop")+a$;FNreverse(FNreverse(LEFT$(a$,5))+b$)
FOR i%=1 TO 3000:c$=FNreverse(LEFT$(b$,i% MOD 20)):NEXT:PRINT c$,a$,END-E%
PRINT FNtrap("kept");a$
END
DEF PROCtwo(a$,b$):PRINT a$;"/";b$:ENDPROC
DEF PROCback(RETURN b$,a$):b$=RIGHT$(a$,9)+b$:ENDPROC
DEF FNreverse(a$):LOCAL t$:IF a$="" THEN ="" ELSE t$=LEFT$(a$,1):=FNreverse(MID$(a$,2))+t$
DEF FNtrap(a$)
LOCAL ERROR
ON ERROR LOCAL =a$+REPORT$
=FNreverse(STR$(1/0))
