; From power-on to the editor.

INCLUDE "include/ui.inc"

SECTION "Main", ROM0
; Never returns. Needs what Boot leaves.
Main::
	call StartKeys
	call ShowTitle
	call LoadSave
.waitForStart
	call WaitKey
	and PAD_START
	jr z, .waitForStart

	call InitUndo
	call InitMenu
	st_pair wViewTop, sSlots
	st_pair wEditSlot, sSlots
	call OpenEditor
	call ReportDamage
	jp EditorLoop

; Says how many slots were lost, unless they were all there was to new SRAM.
; @clobbers af, bc, de, hl
ReportDamage:
	ld a, [wSaveKind]
	cp SAVE_OURS
	jr z, .wasProgram
	ld_pair hl, wProgramEnd
	cp_pair hl, sSlots + 1
	ret c
.wasProgram
	ld_pair de, wDamagedSlots
	or e
	ret z
	push de
	ld de, .message
	call DrawMessage
	pop de
	jp PutNumber
.message
	db "DAMAGED SLOTS: ", 0
