REM Joining, cutting, comparing and assigning at random, for long enough to reach WebAssembly
DIM a$(7),b% 600:x=RND(-9):$b%="":$(b%+300)="far":h%=0:e%=0:t$="":k%=0
FOR i%=1 TO 6000
p%=RND(8)-1:q%=RND(8)-1:r%=RND(8)-1:n%=RND(40)-3:PROCtry(RND(16))
h%=(h%<<1 OR h%>>>31) EOR LEN a$(p%) EOR ASC RIGHT$(a$(p%),n%)<<8
IF i% MOD 1000=0 PRINT ~h%,e%,k%;" ";LEFT$(a$(p%),30)
NEXT
END
DEF PROCtry(w%)
LOCAL ERROR
ON ERROR LOCAL e%+=ERR:a$(q%)="":ENDPROC
CASE w% OF
WHEN 1:a$(p%)=a$(q%)+a$(r%)
WHEN 2:a$(p%)="<"+STR$ n%+">"+a$(p%)+CHR$(96+p%)
WHEN 3:a$(p%)=MID$(a$(p%),n%)
WHEN 4:a$(p%)=LEFT$(a$(q%)+"left",n%)+RIGHT$("right"+a$(r%),3)+MID$(a$(p%)+a$(q%),2,5)+LEFT$(t$+t$,2)+("x"+t$)
WHEN 5:a$(p%)+=a$(p%)
WHEN 6:a$(p%)+=MID$(a$(q%),3,n%)
WHEN 7:MID$(a$(p%),n%,q%)=a$(r%)
WHEN 8:RIGHT$(a$(p%),n%)=a$(r%)
WHEN 9:LEFT$(a$(p%))="ab"+STR$ i%
WHEN 10:$b%=a$(q%)+"$":a$(p%)=$b%+$(b%+300)
WHEN 11:k%+=(a$(p%)<a$(q%))+2*(a$(p%)=a$(r%))+4*(a$(q%)>="<2")+8*("ab"<>LEFT$(a$(r%),2))+16*("<1">a$(p%))
WHEN 12:t$=LEFT$(a$(q%),5):a$(p%)=t$+"-"+FNchange(t$+"!")+t$+"."
WHEN 13:k%+=INSTR(a$(p%)+a$(q%),">"+LEFT$(a$(q%),1))
WHEN 14:a$(p%)=EVAL("t$+""1+2""+STR$("+STR$ n%+"*2)")+t$
WHEN 15:t$=LEFT$(a$(q%),1):PROCchoose
WHEN 16:a$(p%)=FNsame(LEFT$(a$(q%),n%))
ENDCASE
ENDPROC
DEF FNchange(s$):t$="new"+s$:=s$+t$
DEF FNsame(t$):LOCAL u$:u$=t$+"s":t$="":=u$
DEF PROCchoose
CASE t$+"a" OF
WHEN "<"+"a":k%+=100
WHEN "a",t$+"b":k%+=200
ENDCASE
CASE t$ OF
WHEN FNchange("z"),"<":k%+=300
ENDCASE
ENDPROC
