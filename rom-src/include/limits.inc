; The language's limits, and the memory that the cartridge's screens share.

IF !DEF(LIMITS_INC)
DEF LIMITS_INC EQU 1

DEF PROGRAM_SLOTS EQU 7200
DEF TAPE_CELLS    EQU 5000
DEF MAX_NESTING   EQU 256

; Values of hRunMode.
DEF RUN_REPEAT EQU 0
DEF RUN_ONCE   EQU 1

; A run takes all of this WRAM, so the editor, the menu and the debugger keep
; nothing there that has to outlive one.
DEF WORKSPACE_START EQU $C100
DEF WORKSPACE_END   EQU $E000

; Starts one user's view of the workspace.
MACRO workspace
	SECTION UNION "Workspace", WRAM0[WORKSPACE_START]
ENDM

; The same for HRAM.
MACRO fast_workspace
	SECTION UNION "Fast workspace", HRAM
ENDM

ENDC
