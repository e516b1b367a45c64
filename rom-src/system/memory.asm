; Copying and filling.

INCLUDE "include/system.inc"

DEF BLOCK_BITS EQU 4

; Does the macro \1 bc times, unrolled: first what is left over, then blocks.
; @clobbers f, bc
MACRO in_blocks
	FOR BIT_NUMBER, BLOCK_BITS
		srl b
		rr c
		jr nc, .skip{d:BIT_NUMBER}
		REPT 1 << BIT_NUMBER
			\1
		ENDR
.skip{d:BIT_NUMBER}
	ENDR
	inc b
	inc c
	jr .count
.block
	REPT 1 << BLOCK_BITS
		\1
	ENDR
.count
	dec c
	jr nz, .block
	dec b
	jr nz, .block
ENDM

MACRO copy_byte
	ld a, [de]
	ld [hli], a
	inc de
ENDM

MACRO fill_byte
	ld [hli], a
ENDM

SECTION "CopyBytes", ROM0
; @param  de: Source
; @param  hl: Destination
; @param  bc: Length, not 0
; @return de, hl: Just past what was copied
; @clobbers af, bc
CopyBytes::
	in_blocks copy_byte
	ret

SECTION "FillBytes", ROM0
; @param  a:  Value
; @param  hl: Destination
; @param  bc: Length, not 0
; @return hl: Just past what was filled
; @clobbers f, bc
FillBytes::
	in_blocks fill_byte
	ret

SECTION "DrawText", ROM0
; Writes text into a map, with the LCD on or off.
; @param  de: Text, ended by 0
; @param  hl: Place in the map
; @return de: Just past the 0
; @return hl: Just past the text
; @clobbers af
DrawText::
	wait_vram
	ld a, [de]
	inc de
	and a
	ret z
	ld [hli], a
	jr DrawText
