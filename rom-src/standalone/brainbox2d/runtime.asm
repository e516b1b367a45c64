; brainbox 2D. The generated code keeps these, and so does every routine here:
;   de, bc: The data pointer's x and y, plus ORIGIN
;   hl:     Its cell, in the cache
;   sp:     The top saved position. The bottom one is the program's origin,
;           which is where `]` goes when nothing is saved.
; All of them clobber af.

INCLUDE "standalone/sparse/sparse.inc"

DEF ORIGIN EQU $8000
EXPORT DEF MAX_DISTANCE EQU ORIGIN - 1
EXPORT DEF MAX_SAVED    EQU 1000
DEF POINTER_BYTES EQU 3
DEF HEADINGS      EQU 4

; A line's number is x + 16y, roughly, so that no two cells of a 16x16 square
; compete. With y and the high byte of x, that number identifies the cell.
DEF TAG_BYTES   EQU 3
DEF VALUE_BYTES EQU 1
DEF STORE_BANKS EQU 4

MACRO next_line_byte
	inc h
ENDM

	workspace
wTags: ds TAG_BYTES * PAGE
wCells: ds PAGE
wBuckets: ds BUCKETS_SIZE
	ds STACK_SPARE
wSaved:: ds (MAX_SAVED + 1) * FRAME_BYTES
.end::

INCLUDE "standalone/sparse/store.inc"

; Puts the pointer's line number in l.
MACRO find_line
	ld a, c
	xor $80 ; Rows 255 and 0 of this byte do compete: keep them from the origin.
	swap a
	add e
	ld l, a
ENDM

; Puts the pointer's cell back in hl, when it is known to be in the cache.
MACRO restore_cell
	find_line
	ld h, HIGH(wCells)
ENDM

SECTION "brainbox 2D", ROM0
; Clears the plane and sets up de, bc and hl.
InitBox::
	call InitStore
	xor a
	ld hl, wTags
	ld bc, wBuckets - wTags
	call FillBytes
	ld de, ORIGIN
	ld bc, ORIGIN
	jr SelectCell

; BoxUp, BoxDown, BoxLeft and BoxRight move the pointer.
; @param a: Distance, not 0; for up and left it is negated
BoxUp::
	add c
	ld c, a
	jr c, SelectCell
	ld a, b
	dec b
	and a
	jr nz, SelectCell
	jr TooFar

BoxDown::
	add c
	ld c, a
	jr nc, SelectCell
	inc b
	jr nz, SelectCell
	jr TooFar

BoxLeft::
	add e
	ld e, a
	jr c, SelectCell
	ld a, d
	dec d
	and a
	jr nz, SelectCell
	jr TooFar

BoxRight::
	add e
	ld e, a
	jr nc, SelectCell
	inc d
	jr z, TooFar
	fallthrough SelectCell

; Brings the pointer's cell into the cache, and into hl.
SelectCell:
	find_line
	ld h, HIGH(wTags)
	ld a, d
	cp [hl]
	jr nz, .miss
	inc h
	ld a, c
	cp [hl]
	jr nz, .miss
	inc h
	ld a, b
	cp [hl]
	ld h, HIGH(wCells)
	ret z
.miss
	push bc
	push de
	push bc
	push de
	ld h, HIGH(wTags)
	ld b, l
	ld c, VALUE_BYTES
	call StoreLine
	pop de
	ld [hl], d
	inc h
	pop de
	ld [hl], e
	inc h
	ld [hl], d
	ld h, HIGH(wTags)
	call LoadLine
	pop de
	pop bc
	restore_cell
	ret

TooFar:
	ld hl, .message
	jp RunError
.message
	db "the pointer cannot go more than {d:MAX_DISTANCE} cells from its start", 0

; Saves a position if the cell is not 0. The `call` is followed by a pointer for
; each heading, to where the program goes on from there, and by its own bank.
BoxSaveUnlessZero::
	ld a, [hl]
	and a
	jr nz, BoxSave
	pop hl
	push de
	ld de, HEADINGS * POINTER_BYTES + 1
	add hl, de
	pop de
	push hl
	restore_cell
	ret

; The same whatever the cell is. The return address stays as the position.
BoxSave::
	check_stack wSaved + 2, .full
	pop hl
	push hl
	push de
	ld de, HEADINGS * POINTER_BYTES
	add hl, de
	pop de
	ld a, [hli]
	push af
	push hl
	restore_cell
	ret
.full
	ld hl, .message
	jp RunError
.message
	db "more than {d:MAX_SAVED} loop positions are saved", 0

; Drops the top saved position, if there is one.
BoxDrop::
	ld hl, $10000 - (wSaved.end - FRAME_BYTES - 2)
	add hl, sp
	jr c, .done
	pop hl
	add sp, FRAME_BYTES
	push hl
.done
	restore_cell
	ret

; Goes to the top saved position. Jump here.
; @param a: The heading, times POINTER_BYTES
BoxJump::
	push de
	ld e, a
	ld d, 0
	ld hl, sp + 3
	ld a, [hli]
	ld [rROM_BANK], a
	ld a, [hli]
	ld h, [hl]
	ld l, a
	add hl, de
	ld a, [hli]
	ld e, a
	ld a, [hli]
	ld d, a
	ld a, [hl]
	ld [rROM_BANK], a
	ld h, d
	ld l, e
	pop de
	push hl
	restore_cell
	ret

BoxWrite::
	push bc
	push de
	ld a, [hl]
	rst ConsolePut
	pop de
	pop bc
	ret

BoxRead::
	call ConsoleRead
	ret c
	ld [hl], a
	ret
