; BrainCube's arithmetic, input and output, on cells of any width.
;
; Every exported routine takes a cell (memory.asm) in hl and keeps it there. It
; clobbers af, bc and de unless it says otherwise.

INCLUDE "include/system.inc"

DEF LINE_FEED       EQU 10
DEF VERTICAL_TAB    EQU 11
DEF CARRIAGE_RETURN EQU 13

SECTION "BrainCube decimal length", HRAM
hDecimalLength: db ; Bytes of wDecimal in use.

SECTION "BrainCube masks", ROM0, ALIGN[3]
; The bits of a cell's highest byte, by z modulo 8.
Masks:
	FOR BITS, 1, 9
		db (1 << BITS) - 1
	ENDR

SECTION "BrainCube arithmetic", ROM0
; @return b: How many bytes the cell has
; @clobbers af only
CubeCountBytes::
	dec hl
	ld a, [hli]
	rrca
	rrca
	rrca
	and $FF >> 3
	inc a
	ld b, a
	ret

; @param  hl: A cell
; @return hl: Its highest byte
; @return b:  How many bytes it has
; @return c:  Its z
; @clobbers af, de
FindHighest:
	call CubeCountBytes
	dec hl
	ld c, [hl]
	ld e, b
	ld d, 0
	add hl, de
	ret

; @return f: Zero set if the cell is 0
CubeTest::
	call CubeCountBytes
	push hl
	xor a
.next
	or [hl]
	inc hl
	dec b
	jr nz, .next
	pop hl
	and a
	ret

; @param a: What to subtract
CubeSubtract::
	ld c, a
	ld a, [hl]
	sub c
	ld [hl], a
	ret nc
	call CubeCountBytes
	push hl
.borrow
	dec b
	jr z, .done
	inc hl
	ld a, [hl]
	dec [hl]
	and a
	jr z, .borrow
.done
	pop hl
	jr Reduce

; @param a: What to add
CubeAdd::
	add [hl]
	ld [hld], a
	ld a, [hli]
	jr c, .carries
	cp 7
	ret nc ; The lowest byte is all in use, and no other has changed.
	jr Reduce
.carries
	call CubeCountBytes
	push hl
.carry
	dec b
	jr z, .done
	inc hl
	inc [hl]
	jr z, .carry
.done
	pop hl
	fallthrough Reduce

; Clears the bits of the highest byte that the cell does not have.
; @return f: Carry clear
Reduce:
	push hl
	call FindHighest
	ld a, c
	and 7
	add LOW(Masks)
	ld e, a
	ld d, HIGH(Masks)
	ld a, [de]
	and [hl]
	ld [hl], a
	pop hl
	ret

; Makes the cell 0.
; @return b: How many bytes it has
; @clobbers af, c
Clear:
	call CubeCountBytes
	push hl
	ld c, b
	xor a
.next
	ld [hli], a
	dec c
	jr nz, .next
	pop hl
	ret

; Doubles the cell and adds the carry flag, without Reduce.
; @param b: How many bytes it has
; @clobbers f, c
ShiftIn:
	push hl
	ld c, b
.next
	rl [hl]
	inc hl
	dec c
	jr nz, .next
	pop hl
	ret

; Multiplies the cell by 10 and adds a digit, without Reduce.
; @param a: The digit
; @param b: How many bytes the cell has
; @clobbers af, de
AppendDigit:
	push hl
	push bc
	ld d, 0
.next
	push hl
	ld e, [hl]
	ld h, d
	ld l, e
	add hl, hl
	add hl, hl
	add hl, de
	add hl, hl
	ld e, a
	add hl, de
	ld a, h
	ld e, l
	pop hl
	ld [hl], e
	inc hl
	dec b
	jr nz, .next
	pop bc
	pop hl
	ret

; Negates the cell, without Reduce.
; @param b: How many bytes it has
; @clobbers af, b
Negate:
	push hl
	and a
.next
	ld a, 0 ; Not xor, which would lose the borrow.
	sbc [hl]
	ld [hli], a
	dec b
	jr nz, .next
	pop hl
	ret

SECTION "BrainCube output", ROM0
CubeWriteBinary::
	push hl
	call FindHighest
	ld b, c ; The number of the next bit.
.nextBit
	ld a, b
	and 7
	inc a
	ld c, a
	ld a, [hl]
.shift
	rra
	dec c
	jr nz, .shift
	ld a, '0'
	adc c
	rst ConsolePut
	ld a, b
	and 7
	jr nz, .sameByte
	dec hl
.sameByte
	ld a, b
	dec b
	and a
	jr nz, .nextBit
	jr EndLine

; Feeds the cell's bits, highest first, into a decimal number that doubles.
CubeWriteDecimal::
	push hl
	call FindHighest
	xor a
	ld [wDecimal], a
	inc a
	ldh [hDecimalLength], a
.nextByte
	ld a, [hld]
	push hl
	ld e, a
	ld d, 8
.nextBit
	ldh a, [hDecimalLength]
	ld c, a
	ld hl, wDecimal
	sla e
.double
	ld a, [hl]
	adc a
	daa
	ld [hli], a
	dec c
	jr nz, .double
	jr nc, .doubled
	ld [hl], 1
	ld hl, hDecimalLength
	inc [hl]
.doubled
	dec d
	jr nz, .nextBit
	pop hl
	dec b
	jr nz, .nextByte

	ldh a, [hDecimalLength]
	ld b, a
	ld e, a ; d is 0.
	ld hl, wDecimal - 1
	add hl, de
	ld a, [hl]
	and $F0
	jr z, .lowDigit
.highDigit
	ld a, [hl]
	swap a
	and $0F
	add '0'
	rst ConsolePut
.lowDigit
	ld a, [hld]
	and $0F
	add '0'
	rst ConsolePut
	dec b
	jr nz, .highDigit
	fallthrough EndLine

; The end of the two routines above, which have pushed hl.
EndLine:
	ld a, LINE_FEED
	rst ConsolePut
	pop hl
	ret

SECTION "BrainCube input", ROM0
CubeReadByte::
	call Clear
	call ConsoleRead
	jr nc, .store
	ld a, $FF
.store
	ld [hl], a
	jp Reduce

CubeReadBinary::
	call Clear
.next
	call ConsoleRead
.examine
	jp c, Reduce
	cp LINE_FEED
	jp z, Reduce
	cp CARRIAGE_RETURN
	jr z, .carriageReturn
	sub '0'
	add $FF ; Carries for any character but that one.
	call ShiftIn
	jr .next
.carriageReturn
	; It is a digit like any other, unless a line feed follows.
	call ConsoleRead
	push af
	jr c, .isDigit
	cp LINE_FEED
	jr z, .decided
.isDigit
	scf
	call ShiftIn
.decided
	pop af
	jr .examine

; @return f: Carry set if the line has no number
CubeReadDecimal::
	call Clear
.skipSpace
	call ConsoleRead
	ret c
	cp ' '
	jr z, .skipSpace
	cp '\t'
	jr z, .skipSpace
	cp VERTICAL_TAB
	jr z, .skipSpace
	cp CARRIAGE_RETURN
	jr z, .skipSpace
	ld c, a ; The sign, if it is one.
	cp '+'
	jr z, .signed
	cp '-'
	jr nz, .firstDigit
.signed
	call ConsoleRead
	ret c
.firstDigit
	sub '0'
	cp 10
	ccf
	ret c
.nextDigit
	call AppendDigit
	call ConsoleRead
	jr c, .lineEnded
	sub '0'
	cp 10
	jr c, .nextDigit
	add '0'
.skipRest
	cp LINE_FEED
	jr z, .lineEnded
	call ConsoleRead
	jr nc, .skipRest
.lineEnded
	ld a, c
	cp '-'
	call z, Negate
	jp Reduce

; Ends the run after CubeReadDecimal has failed. The `call` is followed by its
; place, as for RunErrorAt.
CubeNoNumber::
	pop de
	ld hl, .message
	jp RunErrorAt
.message
	db "`;` found no number in the input", 0
