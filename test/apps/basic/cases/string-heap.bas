REM How strings take and give back the heap, and how they compare
a$="":b$="":E%=END
a$="12345678":b$="1":a$="":PRINT END-E%
b$="12345678":PRINT END-E%
b$="1":PRINT END-E%
a$="abcd":SWAP a$,b$:PRINT END-E%,a$,b$
b$="a longer one":SWAP a$,b$:PRINT END-E%,a$,b$
DIM s$(6):s$()="","a","b","ab","abc","abd",CHR$ 200
FOR i%=0 TO 6:FOR j%=0 TO 6
PRINT ;-(s$(i%)<s$(j%));-(s$(i%)=s$(j%));-(s$(i%)>="a");" ";
NEXT:PRINT:NEXT
