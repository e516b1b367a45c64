; The start screen.

INCLUDE "include/ui.inc"

DEF PICTURE_ROWS EQU 11

; The picture borrows vScratch, where undo has nothing yet.
DEF PICTURE_TILES EQU $8800

SECTION "Title", ROM0
TitlePage:
	INCBIN "title.tilemap"
	assert @ - TitlePage == PICTURE_ROWS * SCREEN_COLUMNS
	DEF NAME EQUS "BRAINFOX v{VERSION}"
	DEF MARGIN EQU SCREEN_COLUMNS - STRLEN(#NAME)
	ds MARGIN / 2, ' '
	db #NAME
	ds MARGIN - MARGIN / 2, ' '
	row "  {d:PROGRAM_SLOTS} code slots   "
	row "  {d:TAPE_CELLS} tape cells   "
	row " Original by Yprit  "
	row "                    "
	row "  ─ PRESS START ─   "
	row "                    "
	assert @ - TitlePage == SCREEN_BYTES

TitleTiles:
	INCBIN "title.2bpp"
.end
	assert PICTURE_TILES >= vScratch && PICTURE_TILES + .end - TitleTiles <= vScratch.end

; Switches the LCD on and shows the start screen. Needs the LCD off.
; @clobbers af, bc, de, hl
ShowTitle::
	ld de, TitleTiles
	ld hl, PICTURE_TILES
	ld bc, TitleTiles.end - TitleTiles
	call CopyBytes
	ld de, TitlePage
	call DrawPage
	call LcdOn
	jp ShowScreen
