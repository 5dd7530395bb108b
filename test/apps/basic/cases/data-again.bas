REM The same items as numbers and as strings, more than once
x=4
FOR i%=1 TO 3000:RESTORE:READ a,b%,c,d,e,f,g:s=a+b%+c+d+e+f+g:x+=1:NEXT:PRINT s
RESTORE:FOR i%=1 TO 7:READ a$:PRINT "[";a$;"]";:NEXT:PRINT
DATA 1.5, -7.9 ,&FF,x*2
DATA +.25,1E2,2E-1
ON ERROR PRINT REPORT$:READ a:PRINT a:END
READ a%
DATA 1E20,5
