REM The first call of a procedure takes heap, which moves the blocks that follow
E%=END:PROCa:PRINT END-E%
E%=END:PROCa:PRINT END-E%
E%=END:PROClonger(1,B%):PRINT END-E%
E%=END:X%=FNf("x"):DIM C% 3:PRINT C%-E%
CLEAR:E%=END:PROCa:PRINT END-E%
END=&4000000:PRINT HIMEM>&408000
END
DEF PROCa:ENDPROC
DEF PROClonger(x,RETURN y%):ENDPROC
DEF FNf(s$)=1
