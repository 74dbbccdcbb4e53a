; BA Desktop's setup program. It installs for one user, and never asks for admin rights.
; build.py defines the names in capitals that are not defined here.

; NSIS for Windows has no 64-bit parts, and a 64-bit Wine cannot run its 32-bit ones.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
    Target amd64-unicode
!else
    Target x86-unicode
!endif
SetCompressor /SOLID ${COMPRESSOR}

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define NAME "BA Desktop"
!define PROGRAM "$INSTDIR\${NAME}.exe"
!define UNINSTALLER "Uninstall ${NAME}.exe"
!define USER_PATH "$INSTDIR\${RUNTIME}\user-path.exe"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\${NAME}"
!define CLASSES "Software\Classes"
!define PROJECT_TYPE "BADesktop.Project"
!define EXIT_IN_USE 3
!define EXIT_OLD_WINDOWS 4

Name "${NAME}"
OutFile "${SETUP}"
BrandingText "${NAME} ${VERSION}"
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

VIProductVersion "${FOUR_NUMBERS}"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileDescription "${NAME} Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "${NAME} will be installed for you alone, in the folder below. \
    It needs no admin rights and no network.$\n$\nAn earlier version is replaced. Your projects \
    and settings stay as they are."
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!define MUI_FINISHPAGE_TEXT "${NAME} is in the Start menu. To see how it works, open its sample."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "${NAME} will be removed. Your projects and settings will stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows will not open a library for writing while a program has it loaded.
!macro WaitUntilClosed FOLDER
    ${DoWhile} ${FileExists} "${FOLDER}\${RUNTIME}\${PYTHON_DLL}"
        ClearErrors
        FileOpen $0 "${FOLDER}\${RUNTIME}\${PYTHON_DLL}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "${NAME} is open. Save your work, close it, and choose Retry." /SD IDCANCEL IDCANCEL`
            SetErrorLevel ${EXIT_IN_USE}
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro RemoveVersionIn FOLDER
    ${If} ${FileExists} "${FOLDER}\${UNINSTALLER}"
        DetailPrint "Removing the earlier version"
        ExecWait '"${FOLDER}\${UNINSTALLER}" /S _?=${FOLDER}'
        Delete "${FOLDER}\${UNINSTALLER}"
        RMDir "${FOLDER}"
    ${EndIf}
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; File types have changed.
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
    ${OrIfNot} ${AtLeastBuild} 17763
    ${OrIfNot} ${RunningX64}
        MessageBox MB_ICONSTOP "${NAME} needs 64-bit Windows 10, version 1809, or later." /SD IDOK
        SetErrorLevel ${EXIT_OLD_WINDOWS}
        Quit
    ${EndIf}
FunctionEnd

Section
    ReadRegStr $1 HKCU "${ENTRY}" InstallLocation
    ${If} $1 == ""
        StrCpy $1 $INSTDIR
    ${EndIf}
    !insertmacro WaitUntilClosed $1
    !insertmacro WaitUntilClosed $INSTDIR

    ; The earlier version stays unless this one can take its place.
    CreateDirectory $INSTDIR
    ClearErrors
    GetTempFileName $2 $INSTDIR
    ${If} ${Errors}
        MessageBox MB_ICONSTOP "You cannot write to $INSTDIR. Choose another folder." /SD IDOK
        Abort
    ${EndIf}
    !insertmacro RemoveVersionIn $1
    !insertmacro RemoveVersionIn $INSTDIR
    Delete $2

    SetOutPath $INSTDIR
    WriteUninstaller "$INSTDIR\${UNINSTALLER}"
    File /r "${FILES}"

    SetOutPath $DOCUMENTS ; Where the shortcut starts, so that nobody saves among the program's files.
    CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}"
    ExecWait '"${USER_PATH}" add "$INSTDIR"'

    WriteRegStr HKCU "${CLASSES}\.baproj" "" "${PROJECT_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}" "" "${NAME} project"
    WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\DefaultIcon" "" "${PROGRAM},0"
    WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\shell\open\command" "" '"${PROGRAM}" "%1"'

    WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "${PROGRAM}"
    WriteRegStr HKCU "${ENTRY}" InstallLocation $INSTDIR
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${SIZE_KB}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
    !insertmacro TellExplorer
SectionEnd

Section Uninstall
    !insertmacro WaitUntilClosed $INSTDIR
    ExecWait '"${USER_PATH}" remove "$INSTDIR"'
    !include "${REMOVAL}"
    Delete "$INSTDIR\${UNINSTALLER}"
    RMDir $INSTDIR
    Delete "$SMPROGRAMS\${NAME}.lnk"

    ReadRegStr $0 HKCU "${CLASSES}\.baproj" ""
    ${If} $0 == "${PROJECT_TYPE}"
        DeleteRegKey HKCU "${CLASSES}\.baproj"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${PROJECT_TYPE}"
    DeleteRegKey HKCU "${ENTRY}"
    !insertmacro TellExplorer
SectionEnd
