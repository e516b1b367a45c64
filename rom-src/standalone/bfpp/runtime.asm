; brainfuck++. The generated code keeps these, and so does every routine here:
;   e:  1 + x
;   d:  1 + 16y modulo 255. Both run from 1 to 255, so that adding with an
;       end-around carry wraps them at the grid's size.
;   hl: The lowest byte of their cell, in the cache; `inc h` finds the next
;   sp: The calls in progress, and the cells that counted loops are bound to
; All of them clobber af and bc.

INCLUDE "standalone/sparse/sparse.inc"

DEF ROW_STEP       EQU 16 ; What d grows by for each row.
DEF FUNCTION_SLOTS EQU 10
DEF POINTER_BYTES  EQU 3
EXPORT DEF MAX_DEPTH EQU 1000

; A line's number is d + e, so that a 16x16 square is mostly free of conflicts.
; Its tag is d.
DEF TAG_BYTES   EQU 1
DEF VALUE_BYTES EQU 8
DEF STORE_BANKS EQU 4

MACRO next_line_byte
	inc h
ENDM

	workspace
wTags: ds PAGE
wCells: ds (VALUE_BYTES - 1) * PAGE
.highest: ds PAGE
wFunctionCount: db
wFunctions: ds FUNCTION_SLOTS * POINTER_BYTES
.end
	ds ALIGN[8]
wBuckets: ds BUCKETS_SIZE
	ds STACK_SPARE
wFrames:: ds MAX_DEPTH * FRAME_BYTES
.end::

	fast_workspace
hRegister: ds VALUE_BYTES
hRegisterInUse: db ; If this is 0, so is the register, whatever its bytes say.

INCLUDE "standalone/sparse/store.inc"

; Puts the pointer's cell back in hl, when it is known to be in the cache.
MACRO restore_cell
	ld a, d
	add e
	ld l, a
	ld h, HIGH(wCells)
ENDM

SECTION "brainfuck++ grid", ROM0
; Clears the grid, the register and the functions, and sets up de and hl.
InitGrid::
	call InitStore
	xor a
	ldh [hRegisterInUse], a
	ld hl, wTags
	ld bc, wFunctions.end - wTags
	call FillBytes
	ld de, $0101
	jr SelectCell

; @param a: What to add to d, from 1 to 254
GridDown::
	add d
	adc 0
	ld d, a
	jr SelectCell

; @param a: Distance, from 1 to 254
GridRight::
	add e
	adc 0
	ld e, a
	fallthrough SelectCell

; Brings the pointer's cell into the cache, and into hl.
SelectCell:
	ld a, d
	add e
	ld l, a
	ld h, HIGH(wTags)
	ld a, [hl]
	inc h
	cp d
	ret z
	dec h
	ld b, l
	ld c, VALUE_BYTES
	push de
	call StoreLine
	pop de
	ld [hl], d
	push de
	call LoadLine
	pop de
	restore_cell
	ret

SECTION "brainfuck++ arithmetic", ROM0
; Passes a carry out of the cell's lowest byte on to the others.
GridCarry::
	REPT VALUE_BYTES - 1
		inc h
		inc [hl]
		jr nz, .done
	ENDR
.done
	ld h, HIGH(wCells)
	ret

; The same for a borrow.
GridBorrow::
	ld b, VALUE_BYTES - 1
.next
	inc h
	ld a, [hl]
	dec [hl]
	and a
	jr nz, .done
	dec b
	jr nz, .next
.done
	ld h, HIGH(wCells)
	ret

GridDouble::
	sla [hl]
	REPT VALUE_BYTES - 1
		inc h
		rl [hl]
	ENDR
	ld h, HIGH(wCells)
	ret

; Halves towards zero.
GridHalve::
	ld h, HIGH(wCells.highest)
	ld b, [hl]
	sra [hl]
	REPT VALUE_BYTES - 1
		dec h
		rr [hl]
	ENDR
	; The shift rounded down, which is one too low for an odd negative value.
	ret nc
	bit 7, b
	ret z
	inc [hl]
	ret nz
	jr GridCarry

; Takes the cell one nearer to 0, or from 0 to -1.
; @return f: Zero set if it is now 0
GridCountDown::
	ld h, HIGH(wCells.highest)
	bit 7, [hl]
	ld h, HIGH(wCells)
	jr nz, .negative
	ld a, [hl]
	sub 1
	ld [hl], a
	jr z, GridTestHigher
	ret nc
	call GridBorrow
	or [hl] ; The lowest byte is $FF.
	ret
.negative
	inc [hl]
	ret nz
	call GridCarry
	fallthrough GridTestHigher

; @return f: Zero set if every byte of the cell but the lowest is 0
GridTestHigher::
	xor a
	REPT VALUE_BYTES - 1
		inc h
		or [hl]
	ENDR
	ld h, HIGH(wCells)
	ret

; `$`: fills the register if it is 0, and otherwise empties it into the cell.
GridUseRegister::
	ldh a, [hRegisterInUse]
	and a
	jr nz, .empty
	ld b, a
	FOR INDEX, VALUE_BYTES
		ld a, [hl]
		ldh [hRegister + INDEX], a
		or b
		ld b, a
		inc h
	ENDR
	jr .done
.empty
	FOR INDEX, VALUE_BYTES
		ldh a, [hRegister + INDEX]
		ld [hl], a
		inc h
	ENDR
	xor a
.done
	ldh [hRegisterInUse], a
	ld h, HIGH(wCells)
	ret

SECTION "brainfuck++ loops and functions", ROM0
; Binds a counted loop to the cell, by leaving de on the stack.
GridBind::
	check_stack wFrames, TooDeep
	pop hl
	push de
	push hl
	restore_cell
	ret

; GridCountDown on the cell that the innermost loop is bound to.
; @return f: Zero set if it is now 0
GridCountDownBound::
	push de
	ld hl, sp + 4
	ld a, [hli]
	ld e, a
	ld d, [hl]
	call SelectCell
	call GridCountDown
	pop de
	push af
	call SelectCell
	pop af
	ret

; Puts the pointer that follows the `call` in the lowest empty slot.
; @return f: Carry set if there is none
GridDefine::
	pop bc
	push de
	ld hl, wFunctionCount
	ld a, [hl]
	cp FUNCTION_SLOTS
	jr z, .full
	inc [hl]
	call FindFunction
	REPT POINTER_BYTES
		ld a, [bc]
		ld [hli], a
		inc bc
	ENDR
	pop de
	push bc
	restore_cell
	and a
	ret
.full
	pop de
	REPT POINTER_BYTES
		inc bc
	ENDR
	push bc
	scf
	ret

; @param  a:  A slot
; @return hl: Its pointer
; @clobbers af only
FindFunction:
	ld l, a
	assert POINTER_BYTES == 3
	add a
	add l
	add LOW(wFunctions)
	ld l, a
	assert HIGH(wFunctions) == HIGH(wFunctions.end), "Only l is computed"
	ld h, HIGH(wFunctions)
	ret

; Runs a function. The `call` is followed by its own bank.
; @param  a: The slot
; @return f: Carry set if it is empty
GridCall::
	pop hl
	ld b, [hl]
	inc hl
	push hl
	ld hl, wFunctionCount
	cp [hl]
	ccf
	ret c
	push bc
	check_stack wFrames, TooDeep
	call FindFunction
	ld a, [hli]
	ld c, a
	ld a, [hli]
	ld b, a
	ld a, [hl]
	ld [rROM_BANK], a
	push bc
	restore_cell
	ret

; Ends a function. Jump here.
GridReturn::
	pop bc
	ld a, b
	ld [rROM_BANK], a
	and a
	ret

TooDeep:
	ld hl, .message
	jp RunError
.message
	db "calls and counted loops are nested more than {d:MAX_DEPTH} deep", 0

SECTION "brainfuck++ input and output", ROM0
GridWrite::
	push de
	ld a, [hl]
	rst ConsolePut
	pop de
	ret

GridWriteRow::
	push de
	ld e, 1
	call SelectCell
.next
	call GridWrite
	ld a, 1
	call GridRight
	ld a, e
	dec a
	jr nz, .next
	pop de
	jp SelectCell

GridWriteColumn::
	push de
	ld d, 1
	call SelectCell
.next
	call GridWrite
	ld a, ROW_STEP
	call GridDown
	ld a, d
	dec a
	jr nz, .next
	pop de
	jp SelectCell

; Stores the next byte, or -1 at the end of input.
GridRead::
	call ConsoleRead
	ld b, a
	sbc a ; The higher bytes: $FF at the end, or else 0.
	ld c, a
	or b
	ld [hl], a
	REPT VALUE_BYTES - 1
		inc h
		ld [hl], c
	ENDR
	ld h, HIGH(wCells)
	ret
