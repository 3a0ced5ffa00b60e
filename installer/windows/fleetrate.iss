; A per-user install, which needs no administrator. installer/build.py defines Version and Bundle.

[Setup]
; Windows knows an upgrade by this id, so it must never change.
AppId={{6C1D52B7-3E0A-4F59-9B64-8A27D0F4C913}
AppName=FleetRate
AppVersion={#Version}
PrivilegesRequired=lowest
DefaultDirName={autopf}\FleetRate
DisableDirPage=yes
DisableProgramGroupPage=yes
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0.17763
SetupIconFile={#Bundle}\fleetrate.ico
UninstallDisplayIcon={app}\fleetrate-desktop.exe
WizardStyle=modern
SolidCompression=yes

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\FleetRate"; Filename: "{app}\fleetrate-desktop.exe"
Name: "{autodesktop}\FleetRate"; Filename: "{app}\fleetrate-desktop.exe"; Tasks: desktopicon

[Run]
Filename: "{app}\fleetrate-desktop.exe"; Description: "{cm:LaunchProgram,FleetRate}"; Flags: nowait postinstall skipifsilent
