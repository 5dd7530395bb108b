REM Whole arrays with a scalar on either side, and with the target as an operand
DIM a(2,2),b(2,2),v(2),w(2),p%(3),q%(3),m%(1,1),n%(1,1),o%(1,1)
a()=(1/3),2,3,4,5.5,6,7,8,-1E-3:v()=1,2/7,3
b()=1/a():b()=b()-a():b()=2-b():b()=b()*b():b()=b()/3:PRINT SUM b(),MOD b()
b()=a().a():w()=a().v():PRINT SUM b(),SUM w():w()=v().a():PRINT w(0),w(1),w(2)
b()=PI:PRINT b(2,2),SUM b():b()=a():b()+=0.1:PRINT b(1,1)
p%()=&7FFFFFFF,-7,9,&80000000:q%()=p%()+1:PRINT q%(0):q%()=p%()/-2:PRINT q%(1),q%(2):q%()=p%()*p%():PRINT SUM q%()
m%()=1,2,3,4:n%()=5,6,7,-8:o%()=m%().n%():PRINT o%(0,0),o%(0,1),o%(1,0),o%(1,1),MOD m%()
ON ERROR PRINT REPORT$,q%(0),q%(1),q%(2):END
p%()=5,2,0,1:q%()=1:q%()=10/p%()
