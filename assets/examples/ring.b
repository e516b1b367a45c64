For the growing tape: run this with the dialect named "growing"

Lay out three letters and a line end; each move right adds a cell
++++++++++[>+++++++++++>+++++++++++>++++++++++>+<<<<-]
>++++++++++>+>++<<<

Left of cell 0 is the last cell so far: walk round the ring backwards
<<.<.<.<<.
