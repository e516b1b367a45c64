; Jumps between the ROM banks of a generated program. A pointer is three bytes:
; an address, then its bank.

INCLUDE "include/system.inc"

SECTION "FarJump vector", ROM0[$30]
; Jumps to the pointer that follows the `rst`.
; @clobbers nothing, flags included
FarJump::
	push hl
	push af
	push de
	ld hl, sp + 6
	jp FollowInlinePointer

SECTION "FarJump", ROM0
; The rest of FarJump: puts the target in place of the return address.
; @param hl: The return address, on the stack
FollowInlinePointer:
	ld a, [hli]
	ld h, [hl]
	ld l, a
	ld a, [hli]
	ld e, a
	ld a, [hli]
	ld d, a
	ld a, [hl]
	ld [rROM_BANK], a
	ld hl, sp + 6
	ld a, e
	ld [hli], a
	ld [hl], d
	pop de
	pop af
	pop hl
	ret
	assert_unbanked "FarJump"
