REM Lists a directory, then opens each file in it and adds up their lengths
*Cat many { > null: }
DIM name% 255
next%=0:total%=0
REPEAT
  SYS "OS_GBPB",9,"many",name%,1,next%,256,0 TO ,,name$,read%,next%
  IF read% THEN file%=OPENIN("many."+name$):total%+=EXT#file%:CLOSE#file%
UNTIL next%=-1
PRINT ;total%
