; Inno Setup's recipe. build.py defines Version, Bundle and Icon.

[Setup]
AppId=epp-console
AppName=EPP Console
AppVersion={#Version}
DefaultDirName={autopf}\EPP Console
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
SetupIconFile={#Icon}
UninstallDisplayIcon={app}\EPP Console.exe
SolidCompression=yes
WizardStyle=modern

[InstallDelete]
; An upgrade must not leave the last release's libraries among the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\EPP Console"; Filename: "{app}\EPP Console.exe"

[Run]
Filename: "{app}\EPP Console.exe"; Description: "Open EPP Console"; Flags: nowait postinstall skipifsilent
