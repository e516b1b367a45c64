; `ESC [`, numbers between semicolons, and a letter: terminals' control sequences.
; Those that move the cursor or erase are carried out, and the others print nothing.

INCLUDE "console/console.inc"

DEF NUMBER_COUNT EQU 2
DEF FIRST_LETTER EQU '@' ; Any character from here to `~` ends a sequence.
DEF NOT_OURS EQU $FF

SECTION "Escape state", WRAM0
wEscapeNumbers: ds NUMBER_COUNT ; 0 if left out. They stop growing at 255.
wEscapeField: db ; Semicolons so far, up to NUMBER_COUNT; or NOT_OURS.

SECTION "Escapes", ROM0
; @clobbers af
BeginEscape::
	ldh a, [hConsoleMode]
	or MODE_ESCAPE
	ldh [hConsoleMode], a
	ret

; Takes a byte after ESC, or inside a sequence.
; @param a: MODE_ESCAPE or MODE_SEQUENCE
; @param e: The byte
; @clobbers af, c, e
ContinueEscape::
	ld c, a
	ldh a, [hConsoleMode]
	xor c
	ldh [hConsoleMode], a
	ld a, e
	bit B_MODE_SEQUENCE, c
	jr nz, .inSequence
	cp '['
	jr z, .begin
	push de ; By itself, ESC is a blank like other control characters.
	ld e, ' '
	call PlaceGlyph
	pop de
	jp ActOnPlainByte
.begin
	xor a
	FOR FIELD, NUMBER_COUNT
		ld [wEscapeNumbers + FIELD], a
	ENDR
	ld [wEscapeField], a
	jr .goOn

.inSequence
	; A byte that no sequence can hold ends it, so that stray bytes hide little.
	sub ' '
	cp '~' + 1 - ' '
	jp nc, ActOnPlainByte
	push bc
	push de
	push hl
	cp FIRST_LETTER - ' '
	jr c, .parameter
	call RunSequence
	pop hl
	pop de
	pop bc
	ret
.parameter
	call TakeParameter
	pop hl
	pop de
	pop bc
.goOn
	ldh a, [hConsoleMode]
	or MODE_SEQUENCE
	ldh [hConsoleMode], a
	ret

; @param e: A character that comes before the letter
; @clobbers af, c, e, hl
TakeParameter:
	ld hl, wEscapeField
	ld a, e
	cp ';'
	jr z, .nextField
	sub '0'
	cp 10
	jr c, .digit
	ld [hl], NOT_OURS
	ret
.nextField
	ld a, [hl]
	cp NUMBER_COUNT
	ret nc
	inc [hl]
	ret
.digit
	ld e, a
	ld a, [hl]
	cp NUMBER_COUNT
	ret nc
	assert NUMBER_COUNT == 2 && wEscapeField == wEscapeNumbers + 2
	dec hl
	and a
	jr nz, .haveNumber
	dec hl
.haveNumber
	ld a, [hl]
	ld [hl], $FF
	cp 256 / 10 + 1
	ret nc
	ld c, a
	add a
	add a
	add c
	add a
	add e
	ret c
	ld [hl], a
	ret

; @param e: The letter
; @clobbers af, bc, de, hl
RunSequence:
	ld a, [wEscapeField]
	assert NOT_OURS == $FF
	inc a
	ret z
	ld a, [wEscapeNumbers]
	ld b, a
	ld a, e
	cp 'J'
	jp z, EraseInScreen
	cp 'K'
	jp z, EraseInLine
	inc b
	dec b
	jr nz, .haveCount
	inc b
.haveCount
	cp 'H'
	jr z, GoToCell
	cp 'f'
	jr z, GoToCell
	sub 'A'
	cp 'D' + 1 - 'A'
	ret nc
	ldh a, [hColumn]
	call SetColumn ; A move starts from the last column, not from past it.
	ld c, a
	ld a, e
	cp 'C'
	jr c, .upOrDown
	ld a, c
	jr z, .right
	sub b
	jr nc, SetColumn
	xor a
	jr SetColumn
.right
	add b
	jr nc, SetColumn
	sbc a
	jr SetColumn
.upOrDown
	ldh a, [hRowHeight]
	ld c, a
	ldh a, [hCursorY]
	assert 'A' % 2 == 1
	bit 0, e
	jr z, StepDown
.up
	sub c
	jr c, .atTop
	dec b
	jr nz, .up
	jp MoveToRow
.atTop
	xor a
	jp MoveToRow

; @param b: The row, from 1. The column is the second number.
GoToCell:
	ld a, [wEscapeNumbers + 1]
	sub 1
	adc 0
	call SetColumn
	ldh a, [hRowHeight]
	ld c, a
	cpl
	inc a
	fallthrough StepDown

; Moves to a row further down, or to the last.
; @param a: The y to count from
; @param b: How many rows
; @param c: hRowHeight
StepDown:
	add c
	cp SCREEN_HEIGHT
	jr nc, .atBottom
	dec b
	jr nz, StepDown
	jp MoveToRow
.atBottom
	sub c
	jp MoveToRow

; @param  a: A column
; @return a: The nearest on the screen, where the cursor now is
; @clobbers f, hl
SetColumn:
	ld hl, hColumns
	cp [hl]
	jr c, .onScreen
	ld a, [hl]
	dec a
.onScreen
	ldh [hColumn], a
	ret

; @param b: 0 from the cursor on, 1 up to it, 2 all
EraseInLine:
	ldh a, [hColumn]
	ld d, $FF
	inc b
	dec b
	jr z, .erase
	dec b
	jr z, .upToCursor
	dec b
	jp z, EraseCells
	ret
.upToCursor
	ld d, a
	inc d
	xor a
.erase
	ld b, a
	jp EraseCells

; @param b: As for EraseInLine
EraseInScreen:
	ld a, b
	cp 2
	jp z, EraseScreen
	ret nc
	push af
	call EraseInLine
	pop af
	and a
	ldh a, [hCursorY]
	ld b, 0
	ld c, a
	jp nz, EraseRows
	ldh a, [hRowHeight]
	add c
	ld b, a
	ld c, SCREEN_HEIGHT
	jp EraseRows
