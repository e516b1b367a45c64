; The console's rows. Its map is a ring of 32 that SCY follows. A finished line
; is drawn at once, so none is dropped; an unfinished one at the next VBlank.

INCLUDE "include/system.inc"

DEF HALF_ROW EQU SCREEN_COLUMNS / 2

SECTION "Console row widths", WRAM0
; How much of each map row may not be blank, so that short lines are cheap.
wRowWidths: ds MAP_ROWS
.end

SECTION "Console rows", HRAM
hConsoleRow: db ; The map row of hConsoleLine.
hConsoleLines: db ; Rows in use, that one included; at most SCREEN_ROWS.
hConsoleHeight:: db ; Rows that the window leaves uncovered.
hShownColumn:: db ; VBlank draws the line when this differs from hConsoleColumn.

; Points hl at the start of map row a.
; @clobbers af
MACRO find_row
	add a
	add a
	add a
	ld l, a
	ld h, HIGH(vConsoleMap) / 4
	add hl, hl
	add hl, hl
ENDM

; Points hl at the width of map row a.
; @clobbers af
MACRO find_width
	assert HIGH(wRowWidths) == HIGH(wRowWidths.end - 1)
	add LOW(wRowWidths)
	ld l, a
	ld h, HIGH(wRowWidths)
ENDM

; Waits for the start of an HBlank, or for VBlank. VRAM is then free for 60
; M-cycles, less 3 for each object on the line.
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

SECTION "Console rows' code", ROM0
; Keeps VBlank from drawing a line until the console is opened.
; @clobbers af
InitConsole::
	xor a
	ldh [hConsoleColumn], a
	ldh [hShownColumn], a
	ret

; Draws the unfinished line. For the VBlank handler.
; @param a: hConsoleColumn
; @clobbers af
ShowConsoleLine::
	ldh [hShownColumn], a
	push hl
	ldh a, [hConsoleRow]
	find_row
	copy_half 0
	copy_half HALF_ROW
	pop hl
	ret

; Draws the line on its row, and blanks it. Until StartLine, VBlank leaves it alone.
; @clobbers af, c, hl
FinishLine:
	ldh a, [hConsoleColumn]
	ldh [hShownColumn], a
	ld c, a
	ldh a, [hConsoleReach]
	cp c
	jr nc, .haveEnd
	ld a, c
.haveEnd
	sub LOW(hConsoleLine)
	ld c, a
	ldh a, [hConsoleRow]
	find_width
	ld a, [hl]
	ld [hl], c
	cp c
	jr c, .haveWidth
	and a
	ret z
	ld c, a
.haveWidth
	ldh a, [hConsoleRow]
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

; Moves to the start of a blank row, scrolling if need be. Needs the LCD on.
; @clobbers af, c
ConsoleNewLine::
	push hl
	call FinishLine
	pop hl
	ldh a, [hConsoleLines]
	cp SCREEN_ROWS
	adc 0
	ldh [hConsoleLines], a
	ldh a, [hConsoleRow]
	inc a
	and MAP_ROWS - 1
	fallthrough StartLine

; @param a: The map row for the line, which must be blank
; @clobbers af, c
StartLine:
	ldh [hConsoleRow], a
	ld a, LOW(hConsoleLine)
	ldh [hConsoleReach], a
	ldh [hConsoleColumn], a
	xor a
	ldh [hShownColumn], a
	fallthrough ScrollToLine

; Scrolls so that the line's row is the lowest one used and uncovered.
; @clobbers af, c
ScrollToLine::
	ldh a, [hConsoleHeight]
	ld c, a
	ldh a, [hConsoleLines]
	cp c
	jr nc, .haveRows
	ld c, a
.haveRows
	ldh a, [hConsoleRow]
	inc a
	sub c
	add a
	add a
	add a
	ldh [hScrollY], a
	ret

; Empties the console, whatever its memory holds, and shows it with no window over it.
; @clobbers af, c, e, hl
ConsoleOpen::
	call InitConsole
	blank_half 0
	blank_half HALF_ROW
	ld hl, wRowWidths
	ld c, MAP_ROWS
	ld a, SCREEN_COLUMNS
.nextWidth
	ld [hli], a
	dec c
	jr nz, .nextWidth
	ld a, SCREEN_ROWS
	ldh [hConsoleLines], a
	ldh [hConsoleHeight], a
	call .clearRows
	ld a, LCDC_BASE
	ldh [hLcdc], a
	ret
.clearRows
	push hl
	jr ConsoleClear.usedRows

; Empties the console. Needs the LCD on.
; @clobbers af, c, e
ConsoleClear::
	push hl
	call FinishLine
.usedRows
	ldh a, [hConsoleLines]
	ld c, a
.nextRow
	ld a, c
	dec a
	find_width
	ld a, [hl]
	and a
	jr z, .blank
	ld [hl], 0
	ld a, c
	dec a
	find_row
	call BlankRow
.blank
	dec c
	jr nz, .nextRow
	pop hl
	ld a, 1
	ldh [hConsoleLines], a
	xor a
	jp StartLine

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
