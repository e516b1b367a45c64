; What the two boot ROMs share. Both hand over with the registers that Pan Docs lists, and neither
; checks the header: the harness does that, and can say what is wrong with it.

DEF rP1   EQU $FF00
DEF rDIV  EQU $FF04
DEF rNR11 EQU $FF11
DEF rNR12 EQU $FF12
DEF rNR14 EQU $FF14
DEF rNR50 EQU $FF24
DEF rNR51 EQU $FF25
DEF rNR52 EQU $FF26
DEF rLCDC EQU $FF40
DEF rLY   EQU $FF44
DEF rBGP  EQU $FF47
DEF rKEY0 EQU $FF4C
DEF rBOOT EQU $FF50
DEF rBCPS EQU $FF68
DEF rBCPD EQU $FF69
DEF rOCPS EQU $FF6A
DEF rOCPD EQU $FF6B
DEF rOPRI EQU $FF6C

DEF LCD_AND_BACKGROUND_ON EQU $91

; @param \1: High-page register
; @param \2: Value
; @clobbers a
MACRO store
	ld a, \2
	ldh [\1], a
ENDM

; Leaves the stack, sound and palette as a console does after its chime.
; @clobbers a
MACRO common_setup
	ld sp, $FFFE
	store rNR52, $80
	store rNR11, $80
	store rNR12, $F3
	ldh [rNR51], a
	store rNR50, $77
	store rNR14, $87
	store rBGP, %11_11_11_00
ENDM

; Unmaps the boot ROM with its last two bytes, so that the next fetch is the cartridge's $0100.
; @param \1: Value of a, which tells the cartridge the model. Bit 0 must be set.
MACRO hand_over
	jp HandOver

	SECTION "Hand-over", ROM0[$00FC]
	HandOver:
		store rBOOT, \1
ENDM
