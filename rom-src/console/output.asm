; The 20x18 console. Its map is a ring of 32 rows that SCY follows, so a new
; line costs one blanked row. Bytes are drawn at once: there is no queue to
; overflow or to flush.

INCLUDE "include/system.inc"

DEF TAB_WIDTH EQU 4
DEF COLUMN_MASK EQU MAP_COLUMNS - 1
DEF MAP_PAGES_MASK EQU HIGH(MAP_ROWS * MAP_COLUMNS) - 1

SECTION "Console state", HRAM
; Where the next glyph goes. It rests in column 20 after a full row, so that a
; line of exactly 20 characters is not followed by an empty one.
hConsoleCursor:: dw
hConsoleLines: db ; Rows in use, the cursor's included; at most SCREEN_ROWS.
hConsoleHeight:: db ; Rows that the window leaves uncovered.

SECTION "ConsolePut", ROM0[$08]
; Prints a byte. Reach it with `rst ConsolePut`.
; @param  a: The byte
; @return d: 0, which generated code keeps there
; @clobbers af, c, e
ConsolePut::
HookOutput::
	ld c, a
	sub ' '
	cp $80 - ' '
	jp nc, PutControl
PutGlyph: ; c = tile
	ldh a, [hConsoleCursor]
	ld e, a
	inc a
	ldh [hConsoleCursor], a
	and COLUMN_MASK
	cp SCREEN_COLUMNS + 1
	jr z, .wrap
	ldh a, [hConsoleCursor + 1]
	ld d, a
.wait
	ldh a, [rSTAT]
	and STAT_BUSY
	jr nz, .wait
	ld a, c
	ld [de], a
	ld d, 0
	ret
.wrap
	jp WrapAndPut

SECTION "Console controls", ROM0
; ConsolePut for a glyph that does not fit on its row.
; @param c: Tile
WrapAndPut:
	call ConsoleNewLine
	jp PutGlyph

; ConsolePut for a byte that has no glyph of its own.
; @param c: The byte
PutControl:
	ld d, 0
	ld a, c
	cp '\n'
	jr z, ConsoleNewLine
	cp '\r'
	jr z, .carriageReturn
	cp 8
	jr z, .backspace
	cp '\t'
	jr z, .tab
	cp 12
	jr z, .formFeed
	ld c, ' '
	add a
	jp nc, PutGlyph
	ld c, TILE_PLACEHOLDER
	jp PutGlyph

.carriageReturn
	ldh a, [hConsoleCursor]
	and ~COLUMN_MASK
	ldh [hConsoleCursor], a
	ret

.backspace
	ldh a, [hConsoleCursor]
	ld e, a
	and COLUMN_MASK
	ret z
	ld a, e
	dec a
	ldh [hConsoleCursor], a
	ret

.tab
	ldh a, [hConsoleCursor]
	and COLUMN_MASK
	cp SCREEN_COLUMNS
	call z, ConsoleNewLine
	assert SCREEN_COLUMNS % TAB_WIDTH == 0, "A tab must not pass the last column"
	ldh a, [hConsoleCursor]
	or TAB_WIDTH - 1
	inc a
	ldh [hConsoleCursor], a
	ret

.formFeed
	push hl
	call ClearUsedRows
	pop hl
	ld d, 0
	ret

; Moves to the start of a blank row, scrolling if need be.
; @clobbers af, e
ConsoleNewLine::
	push hl
	ldh a, [hConsoleCursor]
	or COLUMN_MASK
	inc a
	ldh [hConsoleCursor], a
	ld l, a
	ldh a, [hConsoleCursor + 1]
	jr nz, .haveRow
	inc a
	assert HIGH(vConsoleMap) & (MAP_PAGES_MASK + 1) == 0
	and ~(MAP_PAGES_MASK + 1)
	ldh [hConsoleCursor + 1], a
.haveRow
	ld h, a
	ldh a, [hConsoleLines]
	cp SCREEN_ROWS
	jr c, .notYetFull
	call BlankRow
	pop hl
	jr ScrollToCursor
.notYetFull
	inc a
	ldh [hConsoleLines], a
	pop hl
	fallthrough ScrollToCursor

; Scrolls so that the cursor's row is the lowest one used and uncovered.
; @clobbers af, e
ScrollToCursor:
	ldh a, [hConsoleHeight]
	ld e, a
	ldh a, [hConsoleLines]
	cp e
	jr nc, .haveRows
	ld e, a
.haveRows
	dec e
	push de
	ldh a, [hConsoleCursor]
	ld e, a
	ldh a, [hConsoleCursor + 1]
	xor e
	and COLUMN_MASK
	xor e ; Row bits 2-0 on top, bits 4-3 at the bottom.
	rlca
	rlca
	rlca
	pop de
	sub e
	add a
	add a
	add a
	ldh [hScrollY], a
	ret

; Blanks the visible part of a map row.
; @param  hl: Start of the row
; @return hl: Just past its visible part
; @clobbers af, e
BlankRow::
	ld e, ' '
	FOR COLUMN, SCREEN_COLUMNS
		IF COLUMN % 7 == 0
			wait_vram
			ld a, e
		ENDC
		ld [hli], a
	ENDR
	ret

; Empties the console and shows it, with no window over it.
; @clobbers af, c, de, hl
ConsoleOpen::
	ld a, SCREEN_ROWS
	ldh [hConsoleLines], a
	ldh [hConsoleHeight], a
	call ClearUsedRows
	ld a, LCDC_BASE
	ldh [hLcdc], a
	ret

; @clobbers af, c, de, hl
ClearUsedRows:
	ld hl, vConsoleMap
	sth_pair hConsoleCursor, hl
	ldh a, [hConsoleLines]
	ld c, a
.nextRow
	call BlankRow
	ld de, MAP_COLUMNS - SCREEN_COLUMNS
	add hl, de
	dec c
	jr nz, .nextRow
	xor a
	ldh [hScrollY], a
	inc a
	ldh [hConsoleLines], a
	ret

; Covers the bottom of the console with the top of vPanelMap, and scrolls so
; that the latest output stays in sight.
; @param a: Rows to cover, under SCREEN_ROWS; 0 takes the panel away
; @clobbers af, e
ConsoleSetPanel::
	ld e, a
	ld a, SCREEN_ROWS
	sub e
	ldh [hConsoleHeight], a
	add a
	add a
	add a
	ldh [hWindowY], a
	ld a, LCDC_BASE | LCDC_WINDOW
	ldh [hLcdc], a
	jp ScrollToCursor

; Shows one line of text in a panel under the output.
; @param de: At most 20 characters, ended by 0
; @clobbers af, de, hl
ConsoleShowStatus::
	push de
	ld hl, vPanelMap
	ld e, TILE_RULE
	ld a, SCREEN_COLUMNS
.nextColumn
	push af
	wait_vram
	ld [hl], e
	inc l
	pop af
	dec a
	jr nz, .nextColumn
	ld l, LOW(vPanelMap + MAP_COLUMNS)
	call BlankRow
	pop de
	ld l, LOW(vPanelMap + MAP_COLUMNS)
	call DrawText
	ld a, 2
	jr ConsoleSetPanel
