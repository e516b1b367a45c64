++++++++[d+++++++s++++wa-]v   Make a digit, and a space under it.
v             +++++++++a+d<   Count from nine.
>[d.-sv                       Print the digit and lower it,
v-aw. <                       then the space; count one off.
>]s++++++++++.!               Go round again, or end the line.
