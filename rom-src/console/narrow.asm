; The console of 20 columns. Its map is a ring of 32 rows that SCY follows. A row
; is drawn when the cursor leaves it, so none is dropped, and else at VBlank.

INCLUDE "console/console.inc"

DEF HALF_ROW EQU SCREEN_COLUMNS / 2
DEF LAST_ROW_Y EQU SCREEN_HEIGHT - TILE_PIXELS

SECTION "Console line state", HRAM
hShownColumn:: db ; VBlank calls ShowConsole when this differs from hConsoleColumn.

; Puts the cursor's ring y into a and \1.
; @clobbers f
MACRO cursor_in_ring
	ldh a, [hCursorY]
	ld \1, a
	ldh a, [hRingTop]
	add \1
	ld \1, a
ENDM

; Points hl at the start of the map row at ring y l.
; @clobbers f
MACRO find_row
	ld h, HIGH(vConsoleMap) / 4
	add hl, hl
	add hl, hl
ENDM

; Waits for the start of an HBlank, or for VBlank. VRAM is then free for 60
; M-cycles, less 3 for each object on the line. Needs the LY interrupt unused.
; @clobbers af
MACRO wait_long_gap
.untilBusy\@
	ldh a, [rLY]
	cp LY_VBLANK
	jr nc, .free\@
	ldh a, [rSTAT]
	and STAT_BUSY
	jr z, .untilBusy\@
	wait_vram
.free\@
ENDM

; Copies the half line from column \1 to hl, in 50 M-cycles.
MACRO copy_half
	FOR COLUMN, \1, \1 + HALF_ROW
		ldh a, [hConsoleLine + COLUMN]
		ld [hli], a
	ENDR
ENDM

MACRO blank_half
	ld a, ' '
	FOR COLUMN, \1, \1 + HALF_ROW
		ldh [hConsoleLine + COLUMN], a
	ENDR
ENDM

SECTION "Narrow console", ROM0
; ConsoleOpen's part for 20 columns.
; @param b: The value for hConsoleMode
; @clobbers af, c, e, hl
OpenNarrow::
	call InitConsole
	sth hConsoleMode, b
	sth hColumns, SCREEN_COLUMNS
	sth hRowHeight, TILE_PIXELS
	blank_half 0
	blank_half HALF_ROW
	ld hl, vConsoleMap
	call BlankScreen
	ld hl, wRowWidths
	xor a
	REPT SCREEN_ROWS
		ld [hli], a
	ENDR
	ld a, SCREEN_COLUMNS
	REPT MAP_ROWS - SCREEN_ROWS
		ld [hli], a
	ENDR
	sth hLcdc, LCDC_BASE | LCDC_WINDOW
	ret

; Draws the unfinished line, or starts a wide console's frame. For VBlank.
; @param c: hConsoleColumn
; @clobbers af, c
ShowConsole::
	test_wide
	jp nz, StartBands
	sth hShownColumn, c
	push hl
	cursor_in_ring l
	find_row
	copy_half 0
	copy_half HALF_ROW
	pop hl
	ret

; DrawCell for 20 columns.
DrawNarrowCell::
	ldh a, [hLineWidth]
	scf
	sbc c
	jr nc, .store
	ld a, c
	inc a
	ldh [hLineWidth], a
.store
	ld a, c
	add LOW(hConsoleLine)
	ld c, a
	ld a, e
	cp GLYPH_PLACEHOLDER
	jr nz, .haveTile
	ld a, TILE_PLACEHOLDER
.haveTile
	ldh [c], a
	ret

; NewLine while hConsoleMode is 0.
; @clobbers af, c
QuickNewLine::
	ldh a, [hCursorY]
	cp LAST_ROW_Y
	jr z, .scroll
	call TakeColumn
	call NewLine
	jp ShowColumn
.scroll
	ldh a, [hConsoleColumn]
	ldh [hShownColumn], a
	sub LOW(hConsoleLine)
	ld c, a
	ldh a, [hLineWidth]
	cp c
	jr c, .haveWidth
	ld c, a
.haveWidth
	push hl
	ldh a, [hRingTop]
	add LAST_ROW_Y
	call DrawLine
	pop hl
	sth hConsoleColumn, LOW(hConsoleLine)
	ldh a, [hRingTop]
	add TILE_PIXELS
	ldh [hRingTop], a
	ldh a, [hScrollY]
	add TILE_PIXELS
	ldh [hScrollY], a
	xor a
	ldh [hLineWidth], a
	ldh [hShownColumn], a
	ret

; Scrolls by a row, with the cursor on the last. What the new row held goes when
; the line is first drawn.
; @clobbers af, c, hl
ScrollNarrow::
	call LeaveNarrowRow
	xor a
	ldh [hLineWidth], a
	ldh a, [hRingTop]
	add TILE_PIXELS
	ldh [hRingTop], a
	jp ScrollToCursor

; Draws the line on its row, and blanks it. Until ShowColumn, VBlank leaves it alone.
; @clobbers af, c, hl
LeaveNarrowRow::
	ldh a, [hConsoleColumn]
	ldh [hShownColumn], a
	ldh a, [hLineWidth]
	ld c, a
	cursor_in_ring l
	fallthrough DrawLine

; Draws as much of the line as it or the row's old content uses, and blanks it.
; @param a: The row's ring y
; @param c: The line's width
; @clobbers af, c, hl
DrawLine:
	push af
	find_width 3
	ld a, [hl]
	ld [hl], c
	pop hl
	cp c
	jr c, .haveWidth
	and a
	ret z
	ld c, a
.haveWidth
	ld l, h
	find_row
	wait_long_gap
	copy_half 0
	blank_half 0
	ld a, HALF_ROW
	cp c
	ret nc
	wait_long_gap
	copy_half HALF_ROW
	blank_half HALF_ROW
	ret

; Loads the cursor's row into the line, which must be blank.
; @clobbers af, c, de, hl
EnterNarrowRow::
	cursor_in_ring e
	find_width 3
	ld a, [hl]
	ldh [hLineWidth], a
	and a
	ret z
	ld d, a
	ld l, e
	find_row
	ld c, LOW(hConsoleLine)
.nextPair
	wait_vram
	REPT 2
		ld a, [hli]
		ldh [c], a
		inc c
	ENDR
	dec d
	ret z
	dec d
	jr nz, .nextPair
	ret

; Blanks the visible part of a map's first SCREEN_ROWS rows.
; @param hl: The map
; @clobbers af, c, e, hl
BlankScreen::
	ld c, SCREEN_ROWS
.nextRow
	call BlankRow
	ld a, l
	or MAP_COLUMNS - 1
	ld l, a
	inc hl
	dec c
	jr nz, .nextRow
	ret

; @param a: The ring y of a row that is not entered
; @clobbers af, e, hl
BlankNarrowRow::
	ld e, a
	find_width 3
	ld a, [hl]
	and a
	ret z
	ld [hl], 0
	ld l, e
	find_row
	fallthrough BlankRow

; Blanks the visible part of a map row.
; @param  hl: Start of the row
; @return hl: Just past its visible part
; @clobbers af, e
BlankRow::
	ld e, ' '
	fallthrough FillRow

; The same with any tile.
; @param e: The tile
FillRow::
	FOR COLUMN, SCREEN_COLUMNS
		IF COLUMN % 7 == 0
			wait_vram
			ld a, e
		ENDC
		ld [hli], a
	ENDR
	ret
