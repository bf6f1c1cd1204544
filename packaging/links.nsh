; Makes coterie:// links open the app on Windows.
!macro NSIS_HOOK_POSTINSTALL
  WriteRegStr SHCTX "Software\Classes\coterie" "URL Protocol" ""
  WriteRegStr SHCTX "Software\Classes\coterie\shell\open\command" "" '"$INSTDIR\coterie-desktop.exe" "%1"'
!macroend

!macro NSIS_HOOK_POSTUNINSTALL
  DeleteRegKey SHCTX "Software\Classes\coterie"
!macroend
