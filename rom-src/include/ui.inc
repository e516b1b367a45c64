; What the title, the editor, the menu and the debugger have in common.

IF !DEF(UI_INC)
DEF UI_INC EQU 1

INCLUDE "include/screen.inc"
INCLUDE "include/save.inc"

DEF SCREEN_BYTES EQU SCREEN_ROWS * SCREEN_COLUMNS
DEF VIEW_COLUMNS EQU 18 ; Slots in a row of the program.

; Points the register pair \1 at row \2, column \3 of wScreen.
MACRO screen_at
	ld \1, wScreen + (\2) * SCREEN_COLUMNS + (\3)
ENDM

; An entry of a table for FindKeyAction: a key, then its routine.
MACRO on_key
	db \1
	dw \2
ENDM

ENDC
