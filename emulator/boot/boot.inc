; What the two boot ROMs share. They set the registers and the phase of the PPU and the timer, in as
; little time as those allow. What a console leaves in memory is put there by src/machine/boot.rs.
; Neither checks the header: the harness does that, and can say what is wrong with it.

DEF rP1   EQU $FF00
DEF rDIV  EQU $FF04
DEF rNR11 EQU $FF11
DEF rNR12 EQU $FF12
DEF rNR13 EQU $FF13
DEF rNR14 EQU $FF14
DEF rNR50 EQU $FF24
DEF rNR51 EQU $FF25
DEF rNR52 EQU $FF26
DEF rLCDC EQU $FF40
DEF rBGP  EQU $FF47
DEF rKEY0 EQU $FF4C
DEF rBOOT EQU $FF50
DEF rBCPS EQU $FF68
DEF rBCPD EQU $FF69
DEF rOCPS EQU $FF6A
DEF rOCPD EQU $FF6B
DEF rOPRI EQU $FF6C
DEF rSVBK EQU $FF70

DEF LCD_AND_BACKGROUND_ON EQU $91

; @param \1: High-page register
; @param \2: Value
; @clobbers a
MACRO store
	ld a, \2
	ldh [\1], a
ENDM

; @param \1: M-cycles to wait
; @clobbers a, bc, f
MACRO delay
	ld bc, ((\1) - 2) / 7
.loop\@
	dec bc
	ld a, b
	or c
	jr nz, .loop\@
	ds ((\1) - 2) % 7, 0 ; nop
ENDM

; Leaves the stack, sound and palette as a console does after its chime.
; @clobbers a
MACRO common_setup
	ld sp, $FFFE
	store rNR52, $80
	store rNR11, $80
	; The chime has died away by then. Channel 1 starts at volume 0, and gets its envelope after that.
	store rNR12, $0F
	store rNR13, $C1
	store rNR14, $87
	store rNR12, $F3
	ldh [rNR51], a
	store rNR50, $77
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
