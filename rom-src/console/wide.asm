; The consoles of 40 and 80 columns, with cells of 4x8 and 2x4 pixels. Glyphs are
; drawn straight into a one-bit bitmap, which lies in the two planes of vScratch.

INCLUDE "console/console.inc"

DEF TILE_ROW_BYTES EQU SCREEN_COLUMNS * TILE_BYTES
assert PLANE_TILE_ROWS * TILE_ROW_BYTES == vScratch.end - vScratch
DEF SPARE_HEIGHT EQU WIDE_RING_HEIGHT - SCREEN_HEIGHT

SECTION "Wide console state", HRAM
; How far the console has scrolled since this frame's picture was settled.
hScrolledAhead:: db
; The line is of no use to a wide console, so it holds where the cursor's row is.
DEF hRowAddress EQUS "hConsoleLine"
DEF hRowInRing  EQUS "hConsoleLine + 2"

SECTION "Wide fonts", ROM0, ALIGN[3]
; Both hold the characters from the space to GLYPH_PLACEHOLDER. Each is repeated
; across its byte, so that a mask picks it for any cell with no shifting. The top
; line of Font40 is blank, and is never drawn.
Font40: INCBIN "font40.2bpp"
Font80: INCBIN "font80.2bpp"

SECTION "Bitmap rows", ROM0, ALIGN[7]
; For every fourth line of the ring, its byte in the leftmost tile.
BitmapRows:
	FOR PLANE, 2
		FOR LINE, 0, PLANE_HEIGHT, 4
			dw vScratch + LINE / TILE_PIXELS * TILE_ROW_BYTES + LINE % TILE_PIXELS * 2 + PLANE
		ENDR
	ENDR

; Points hl at the bitmap's row at ring y a.
; @clobbers af
MACRO find_bitmap_row
	rrca
	or LOW(BitmapRows)
	ld l, a
	ld h, HIGH(BitmapRows)
	ld a, [hli]
	ld h, [hl]
	ld l, a
ENDM

; Takes the ring y in a on by a row, whose height is in \1.
; @clobbers f
MACRO step_in_ring
	add \1
	cp WIDE_RING_HEIGHT
	jr nz, .inRing\@
	xor a
.inRing\@
ENDM

SECTION "Wide console", ROM0
; ConsoleOpen's part for 40 and 80 columns.
; @param b: The value for hConsoleMode
; @clobbers af, bc, de, hl
OpenWide::
	ld de, 2 * SCREEN_COLUMNS << 8 | TILE_PIXELS
	bit B_SETTING_80_COLUMNS, b
	jr z, .haveSize
	ld de, 4 * SCREEN_COLUMNS << 8 | TILE_PIXELS / 2
.haveSize
	sth hColumns, d
	sth hRowHeight, e
	sth hConsoleMode, b
	call ShowColumn ; A picture that is showing needs its bands in every frame.

	ld hl, vScratch
.nextBytes
	wait_vram
	REPT 8
		ld [hli], a
	ENDR
	ld a, h
	cp HIGH(vScratch.end)
	jr nz, .nextBytes
	ld hl, wRowWidths
	ld bc, wRowWidths.end - wRowWidths
	xor a
	ldh [hScrolledAhead], a
	call FillBytes

	ld hl, vPanelMap + BITMAP_MAP_ROW * MAP_COLUMNS
	ld de, MAP_COLUMNS - SCREEN_COLUMNS
	ld b, (vScratch - VRAM_START) / TILE_BYTES
.nextRow
	ld c, SCREEN_COLUMNS / 2
.nextTiles
	wait_vram
	REPT 2
		ld a, b
		ld [hli], a
		inc b
	ENDR
	dec c
	jr nz, .nextTiles
	add hl, de
	assert vScratch.end - VRAM_START == 256 * TILE_BYTES
	ld a, b
	and a
	jr nz, .nextRow
	sth hLcdc, LCDC_BASE | LCDC_WINDOW | LCDC_BG_9C00 | LCDC_TILES_8000
	jp EnterWideRow

; Takes a wide console off the screen, which is left blank, so that vScratch is
; free again. Needs SRAM locked.
; @clobbers af, bc, de, hl
ConsoleClose::
	test_wide
	ret z
	ld hl, vPanelMap
	call BlankScreen
	call WaitFrame
	xor a
	ldh [hScrollY], a
	sth hLcdc, LCDC_BASE | LCDC_BG_9C00
	call ShowColumn
	call WaitFrame
	jp InitConsole

; @clobbers af, hl
LeaveWideRow::
	ldh a, [hRowInRing]
	find_width 2
	ldh a, [hLineWidth]
	ld [hl], a
	ret

; Scrolls by a row, with the cursor on the last.
; @clobbers af, c, de, hl
ScrollWide::
	call LeaveWideRow
	ldh a, [hRowHeight]
	ld d, a
	ldh a, [hRowInRing]
	step_in_ring d
	ld e, a
	find_width 2
	ld a, [hl]
	and a
	jr z, .blank
	ld h, d
	call WaitForBeam
	push de
	ld a, e
	call BlankWideRow
	pop de
.blank
	ldh a, [hRingTop]
	step_in_ring d
	ldh [hRingTop], a
	ldh a, [hScrollY]
	step_in_ring d
	ldh [hScrollY], a
	; After the scroll, so that a VBlank in between can only make it too large.
	ldh a, [hScrolledAhead]
	add d
	jr c, .counted
	ldh [hScrolledAhead], a
.counted
	xor a
	jr EnterWideRow.haveWidth

; @clobbers af, c, e, hl
EnterWideRow::
	ldh a, [hCursorY]
	call FindInRing
	ld e, a
	find_width 2
	ld a, [hl]
.haveWidth
	ldh [hLineWidth], a
	sth hRowInRing, e
	find_bitmap_row
	sth_pair hRowAddress, hl
	ret

; Once the spare rows are used up, a new row's memory is still on the screen as an
; old row. Waits until this frame has no more need of it.
; @param h: How far the row is below the console's last
; @clobbers af, l
WaitForBeam:
.again
	ldh a, [hScrolledAhead]
	add h
	jr c, .again
	sub SPARE_HEIGHT + 1
	ret c
	ld l, a ; The old row's last line.
	ldh a, [rLY]
	cp LY_VBLANK
	jr nc, .again
	scf
	sbc l
	jr c, .again
	ret

; @param a: The ring y of a row that is not entered
; @clobbers af, c, de, hl
BlankWideRow::
	ld e, a
	find_width 2
	ld a, [hl]
	and a
	ret z
	ld [hl], 0
	; A round blanks four lines of a tile: one cell's worth at 40 columns, four at 80.
	dec a
	ld c, a
	ld a, e
	find_bitmap_row
	ldh a, [hConsoleMode]
	bit B_SETTING_80_COLUMNS, a
	ld de, 2
	set 0, c
	jr z, .haveRounds
	ld e, TILE_BYTES - 6
	srl c
	srl c
.haveRounds
	inc c
.nextRound
	wait_vram
	REPT 3
		ld [hli], a
		inc l
	ENDR
	ld [hl], a
	add hl, de
	dec c
	jr nz, .nextRound
	ret

; Copies the bits c of \1 lines from de to hl.
MACRO replace_lines
	FOR LINE, \1
		IF LINE > 0
			inc l
			inc e
		ENDC
		wait_vram
		ld a, [de]
		xor [hl]
		and c
		xor [hl]
		ld [hli], a
	ENDR
ENDM

; The same where those bits are clear, which is quick enough for two at a time.
MACRO add_lines
	FOR LINE, \1
		IF LINE > 0
			inc l
			inc e
		ENDC
		IF LINE % 2 == 0
			wait_vram
		ENDC
		ld a, [de]
		and c
		or [hl]
		ld [hli], a
	ENDR
ENDM

; Points hl at the cursor's row in the tile whose column, doubled, is a, plus \1.
; @clobbers af
MACRO find_tile
	add a
	add a
	add a
	ld l, a
	ldh a, [hRowAddress + 1]
	adc 0
	ld h, a
	ldh a, [hRowAddress]
	IF \1
		add \1
	ENDC
	add l
	ld l, a
	jr nc, .found\@
	inc h
.found\@
ENDM

; Points de at line \3 of the glyph e in the font \1, which has \2 lines to a glyph.
; @clobbers f, hl
MACRO find_glyph
	ld l, e
	ld h, 0
	REPT BITWIDTH(\2) - 1
		add hl, hl
	ENDR
	ld de, \1 - ' ' * \2 + \3
	add hl, de
	ld d, h
	ld e, l
ENDM

; DrawCell for 40 and 80 columns.
DrawWideCell::
	push de
	push hl
	ldh a, [hScrolledAhead]
	cp SPARE_HEIGHT + 1
	ld h, 0
	call nc, WaitForBeam
	ld hl, hLineWidth
	ld a, c
	cp [hl]
	jr c, .inWidth
	ld a, e
	cp ' '
	jr z, .done
	ld [hl], c
	inc [hl]
	and a
.inWidth
	push af ; Carry is set if the cell may hold a glyph.
	ldh a, [hConsoleMode]
	and SETTING_80_COLUMNS
	jp nz, DrawMark
	find_glyph Font40, 8, 1
	ld a, c
	and $FE
	find_tile 2
	rr c
	sbc a
	xor $F0
	ld c, a
	pop af
	jr c, .replace
	add_lines TILE_PIXELS - 1
.done
	pop hl
	pop de
	ret
.replace
	replace_lines TILE_PIXELS - 1
	pop hl
	pop de
	ret

; The rest of DrawWideCell for 80 columns.
DrawMark:
	find_glyph Font80, 4, 0
	ld a, c
	rra
	and $3E
	find_tile 0
	ld a, $C0
	rr c
	jr nc, .inPair
	ld a, $30
.inPair
	rr c
	jr nc, .haveMask
	swap a
.haveMask
	ld c, a
	pop af
	jr c, .replace
	add_lines TILE_PIXELS / 2
	pop hl
	pop de
	ret
.replace
	replace_lines TILE_PIXELS / 2
	pop hl
	pop de
	ret
