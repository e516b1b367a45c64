; Turning a ring that is longer than the window (travel.asm). It lies in
; cartridge RAM, bank after bank, and the window is a cache of part of it.

INCLUDE "include/system.inc"

SECTION "Paging state", HRAM
hWindowOrigin: dw ; Where in cartridge RAM the window's first cell belongs.
hIsSaving: db

SECTION "Paging", ROM0
; Clears the cells outside the window.
; @clobbers af, bc, de, hl
ClearRest::
	ld e, RING_BANKS
.nextBank
	ld a, e
	dec a
	ld [rSRAM_BANK], a
	ld hl, SRAM_START
	ld bc, SRAM_BANK_SIZE
	xor a
	push de
	call FillBytes
	pop de
	dec e
	jr nz, .nextBank
	sth_pair hWindowOrigin, 0
	ret

; @param hl: Index of the cell that is to be first
; @clobbers af, bc, de, hl
AdvanceWindow::
	push hl
	ld a, 1
	call CopyWindow
	pop de
	ldh_pair hl, hWindowOrigin
	call AddOnRing
	sth_pair hWindowOrigin, hl
	xor a
	fallthrough CopyWindow

; Copies in pieces that end with a bank, the ring or the window.
; @param a: 1 to save the window, 0 to load it
; @clobbers af, bc, de, hl
CopyWindow:
	ldh [hIsSaving], a
	ldh_pair hl, hWindowOrigin
	ld de, wWindow
.nextPiece
	; bc = its length less one, which fits even for a ring of 65536.
	ld a, l
	cpl
	ld c, a
	ld a, h
	cpl
	and HIGH(SRAM_BANK_SIZE - 1)
	ld b, a
	push hl
	push de
	ld d, h
	ld e, l
	ld hl, RING_CELLS - 1
	call LimitLength
	pop de
	ld hl, wWindow + RING_WINDOW - 1
	call LimitLength
	pop hl
	inc bc

	push de
	push hl
	push bc
	call CopyPiece
	pop bc
	pop hl
	ld d, b
	ld e, c
	call AddOnRing
	pop de
	ld a, e
	add c
	ld e, a
	ld a, d
	adc b
	ld d, a
	assert LOW(wWindow + RING_WINDOW) == 0
	cp HIGH(wWindow + RING_WINDOW)
	jr c, .nextPiece
	ret

; Lowers bc to hl - de, if that is less.
; @clobbers af, hl
LimitLength:
	call Subtract
	ld a, l
	sub c
	ld a, h
	sbc b
	ret nc
	ld b, h
	ld c, l
	ret

; @param hl: Place in the ring
; @param de: Place in the window
; @param bc: Length
; @clobbers af, bc, de, hl
CopyPiece:
	ld a, h
	assert SRAM_BANK_SIZE == 1 << 13
	swap a
	rra
	and 7
	ld [rSRAM_BANK], a
	ld a, h
	and HIGH(SRAM_BANK_SIZE - 1)
	or HIGH(SRAM_START)
	ld h, a
	ldh a, [hIsSaving]
	and a
	jp nz, CopyBytes
	push hl
	ld h, d
	ld l, e
	pop de
	jp CopyBytes
