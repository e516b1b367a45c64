; Where `,` gets its byte: the pad, the on-screen keyboard, or an emulator.

INCLUDE "include/system.inc"

SECTION "Input state", HRAM
hInputMode:: db
hPadReadFrame: db
; An emulator may fill these in at HookInput. On a console nothing does.
hHostInput:: db
hHostByte:: db

SECTION "Console input", ROM0
; @clobbers af
InitInput::
	xor a
	ldh [hPadReadFrame], a
	ldh [hHostByte], a
	jp InitKeyboard

; Reads a byte as hInputMode says. Needs SRAM locked, as it may sleep.
; @return a: The byte
; @return f: Carry set, and no byte, at the end of input
; @clobbers nothing else
ConsoleRead::
	assert INPUT_PAD == 0 && HOST_ABSENT == 0
	xor a
	ldh [hPageUsed], a
	ldh [hHostInput], a
	ldh a, [hInputMode]
	and a
	jr z, ReadPad
HookInput::
	nop
	ldh a, [hHostInput]
	and a
	jr z, .keyboard
	add 256 - HOST_END
	ldh a, [hHostByte]
	ret

.keyboard
	push bc
	push de
	push hl
	call KeyboardRead
	pop hl
	pop de
	pop bc
	ret

; Reads the pad, at most once a frame.
; @return a: Held keys but Start
; @return f: Carry clear
ReadPad:
	push bc
	ldh a, [hPadReadFrame]
	ld b, a
	ldh a, [hFrameCount]
	cp b
	call z, WaitFrame
	ldh a, [hFrameCount]
	ldh [hPadReadFrame], a
	pop bc
	ldh a, [hPadHeld]
	and LOW(~PAD_START)
	ret
