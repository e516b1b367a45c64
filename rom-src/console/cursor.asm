; The cursor and the rows, at any width. The cursor's row is "entered": at 20
; columns it is then in hConsoleLine, and the map may be out of date.

INCLUDE "console/console.inc"

SECTION "Console row widths", WRAM0
; How many cells of each ring row may not be blank, so that short lines are cheap.
wRowWidths:: ds WIDE_RING_HEIGHT / (TILE_PIXELS / 2)
.end::
	assert .end - wRowWidths >= MAP_ROWS

SECTION "Console cursor", HRAM
hColumns:: db
hRowHeight:: db
hRingTop:: db ; The ring y of y 0.
hCursorY:: db
hLowestY:: db ; The rows below this one are blank.
hColumn:: db ; From 0 to hColumns, where it rests after a full line.
hLineWidth:: db ; As wRowWidths, for the cursor's row.

SECTION "Console cursor's code", ROM0
; Keeps VBlank from drawing anything until the console is opened.
; @clobbers af
InitConsole::
	xor a
	ldh [hConsoleColumn], a
	ldh [hShownColumn], a
	ldh [hConsoleMode], a
	ret

; Empties the console, whatever its memory holds, and shows it with no panel over
; it. A wide one overwrites vScratch. Only a closed console may change its width.
; @param a: Settings, of which Columns and Paging count
; @clobbers af, bc, de, hl
ConsoleOpen::
	and CONSOLE_SETTINGS
	ld b, a
	xor a
	ldh [hRingTop], a
	ldh [hCursorY], a
	ldh [hLowestY], a
	ldh [hColumn], a
	ldh [hLineWidth], a
	ldh [hPageUsed], a
	ld a, b
	and SETTING_COLUMNS
	jr nz, .wide
	call OpenNarrow
	jr .opened
.wide
	call OpenWide
.opened
	call ShowColumn
	xor a
	jp ConsoleSetPanel

; @param  a: A y
; @return a: Its ring y
; @clobbers f, c
FindInRing::
	ld c, a
	test_wide
	ldh a, [hRingTop]
	jr nz, .wide
	add c
	ret
.wide
	add c
	jr c, .wraps
	cp WIDE_RING_HEIGHT
	ret c
.wraps
	sub WIDE_RING_HEIGHT
	ret

; Puts a character into a cell of the cursor's row.
; @param c: The column
; @param e: The character, from the space to GLYPH_PLACEHOLDER
; @clobbers af, c, e
DrawCell::
	test_wide
	jp nz, DrawWideCell
	jp DrawNarrowCell

; Moves to the start of the next row, scrolling if need be.
; @clobbers af, c
NewLine::
	push hl
	push de
	ldh a, [hConsoleMode]
	and SETTING_PAGING
	call nz, CountPageRow
	xor a
	ldh [hColumn], a
	ldh a, [hRowHeight]
	ld c, a
	ldh a, [hCursorY]
	add c
	cp SCREEN_HEIGHT
	jr nc, .scroll
	call MoveToRow
	jr .done
.scroll
	test_wide
	jr nz, .scrollWide
	call ScrollNarrow
	jr .done
.scrollWide
	call ScrollWide
.done
	pop de
	pop hl
	ret

; Takes the cursor to another row, in the same column.
; @param a: Its y
; @clobbers af, c, de, hl
MoveToRow::
	ld d, a
	call LeaveRow
	ldh a, [hLowestY]
	cp d
	ld a, d
	ldh [hCursorY], a
	jr nc, .haveLowest
	ldh [hLowestY], a
.haveLowest
	call EnterRow
	jp ScrollToCursor

; @clobbers af, c, hl
LeaveRow:
	test_wide
	jp z, LeaveNarrowRow
	jp LeaveWideRow

; @clobbers af, c, de, hl
EnterRow:
	test_wide
	jp z, EnterNarrowRow
	jp EnterWideRow

; Carries out a form feed.
; @clobbers af, c, e
ClearAndHome::
	xor a
	ldh [hColumn], a
	ldh a, [hLowestY]
	ld c, a
	ldh a, [hLineWidth]
	or c
	ret z
	push bc
	push de
	push hl
	call EraseScreen
	ldh a, [hCursorY]
	and a
	ld a, 0
	call nz, MoveToRow
	xor a
	ldh [hLowestY], a
	pop hl
	pop de
	pop bc
	ret

; Blanks every row. The cursor stays where it is.
; @clobbers af, bc, de, hl
EraseScreen::
	call PauseIfUnread
	ld bc, SCREEN_HEIGHT
	fallthrough EraseRows

; @param b: The y of the first row to blank
; @param c: The y at which to stop
; @clobbers af, bc, de, hl
EraseRows::
	push bc
	call LeaveRow
	pop bc
	ldh a, [hLowestY]
	cp c
	jr nc, .check
	ld c, a
	inc c
	jr .check
.nextRow
	push bc
	call FindInRing
	ld c, a
	test_wide
	ld hl, BlankNarrowRow
	jr z, .blank
	ld hl, BlankWideRow
.blank
	ld a, c
	call CallHl
	pop bc
	ldh a, [hRowHeight]
	add b
	ld b, a
.check
	ld a, b
	cp c
	jr c, .nextRow
	jp EnterRow

; Blanks part of the cursor's row.
; @param b: The first column
; @param d: The column at which to stop
; @clobbers af, bc, de
EraseCells::
	ldh a, [hLineWidth]
	cp d
	jr nc, .check
	ld d, a
	jr .check
.nextCell
	ld c, a
	ld e, ' '
	call DrawCell
	inc b
.check
	ld a, b
	cp d
	jr c, .nextCell
	ret
