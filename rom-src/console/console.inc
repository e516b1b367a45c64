; What the console's files share. docs/design/console.md gives the reasons.
;
;   output.asm   what each byte does
;   escapes.asm  `ESC [` sequences
;   paging.asm   the wait after a screenful
;   cursor.asm   rows, scrolling and erasing, at any width
;   narrow.asm   20 columns: a tile for each character
;   wide.asm     40 and 80 columns: a bitmap, which bands.asm shows
;   window.asm   the panel over the bottom
;
; Rows are named by their top pixel: a "y" on the screen, a "ring y" in the ring
; of rows through which the screen scrolls.

IF !DEF(CONSOLE_INC)
DEF CONSOLE_INC EQU 1

INCLUDE "include/screen.inc"

; hConsoleMode holds the Columns and Paging settings, and these. While it is 0
; the column is kept in hConsoleColumn alone, and a glyph takes the quick way.
DEF B_MODE_ESCAPE   EQU 0 ; The last byte was ESC.
DEF B_MODE_SEQUENCE EQU 1 ; `ESC [` has begun, and not ended.
DEF MODE_ESCAPE   EQU 1 << B_MODE_ESCAPE
DEF MODE_SEQUENCE EQU 1 << B_MODE_SEQUENCE
assert (MODE_ESCAPE | MODE_SEQUENCE) & CONSOLE_SETTINGS == 0

DEF PAGE_HEIGHT EQU SCREEN_HEIGHT - TILE_PIXELS ; The sign that waits takes the rest.

DEF ESCAPE EQU 27
DEF GLYPH_PLACEHOLDER EQU $80 ; The wide fonts have it after ASCII.

; Each bit plane of the bitmap's tiles is half of the wide ring.
DEF PLANE_TILE_ROWS EQU 12
DEF PLANE_HEIGHT EQU PLANE_TILE_ROWS * TILE_PIXELS
DEF WIDE_RING_HEIGHT EQU 2 * PLANE_HEIGHT
; The tiles are mapped in the last rows of vPanelMap, which no screen reaches.
DEF BITMAP_MAP_ROW EQU MAP_ROWS - PLANE_TILE_ROWS
assert BITMAP_MAP_ROW >= SCREEN_ROWS

; Sets Z on a console of 20 columns.
; @clobbers a
MACRO test_wide
	ldh a, [hConsoleMode]
	and SETTING_COLUMNS
ENDM

; Points hl at the width of the row at ring y a. \1 is log2 of a row's height.
; @clobbers af
MACRO find_width
	REPT \1
		rrca
	ENDR
	assert HIGH(wRowWidths) == HIGH(wRowWidths.end - 1)
	add LOW(wRowWidths)
	ld l, a
	ld h, HIGH(wRowWidths)
ENDM

ENDC
