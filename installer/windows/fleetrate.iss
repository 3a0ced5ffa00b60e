; A per-user install, which needs no administrator. installer/build.py defines Version, Publisher and Bundle.

[Setup]
; Windows knows an upgrade by this id, so it must never change.
AppId={{6C1D52B7-3E0A-4F59-9B64-8A27D0F4C913}
AppName=FleetRate
AppVersion={#Version}
AppPublisher={#Publisher}
VersionInfoVersion={#Version}
UninstallDisplayName=FleetRate
; installer/launcher.py holds this while FleetRate runs.
AppMutex=FleetRateIsRunning
ChangesAssociations=yes
ChangesEnvironment=yes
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
Name: "path"; Description: "Let me type fleetrate at a command prompt (adds it to PATH)"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "{#Bundle}\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\FleetRate"; Filename: "{app}\fleetrate-desktop.exe"
Name: "{autodesktop}\FleetRate"; Filename: "{app}\fleetrate-desktop.exe"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.fleetrate"; ValueType: string; ValueData: "FleetRate.SetUp"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\FleetRate.SetUp"; ValueType: string; ValueData: "FleetRate company set-up"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\FleetRate.SetUp\shell\open\command"; ValueType: string; ValueData: """{app}\fleetrate-desktop.exe"" ""%1"""
; Other programs own .json, so a quote only gets a place under Open with.
Root: HKA; Subkey: "Software\Classes\.json\OpenWithProgids"; ValueType: string; ValueName: "FleetRate.Quote"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\FleetRate.Quote"; ValueType: string; ValueData: "FleetRate quote"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\FleetRate.Quote\shell\open\command"; ValueType: string; ValueData: """{app}\fleetrate-desktop.exe"" ""%1"""

[Run]
Filename: "{app}\fleetrate-desktop.exe"; Description: "{cm:LaunchProgram,FleetRate}"; Flags: nowait postinstall skipifsilent

[Code]
// FleetRate 0.1 holds no mutex. A program that is running cannot be opened for writing.
function IsRunning(Name: String): Boolean;
var
  Path: String;
begin
  Path := ExpandConstant('{app}\' + Name);
  Result := False;
  if FileExists(Path) then
    try
      TFileStream.Create(Path, fmOpenReadWrite or fmShareDenyNone).Free;
    except
      Result := True;
    end;
end;

function PrepareToInstall(var NeedsRestart: Boolean): String;
begin
  Result := '';
  if IsRunning('fleetrate-desktop.exe') or IsRunning('fleetrate.exe') then
    Result := 'FleetRate is running. Save your work and close it, then run Setup again.';
end;

procedure PutOnPath(IsWanted: Boolean);
var
  Paths, Entry: String;
  At: Integer;
begin
  if not RegQueryStringValue(HKCU, 'Environment', 'Path', Paths) then
    Paths := '';
  Entry := ExpandConstant('{app}');
  At := Pos(';' + Lowercase(Entry) + ';', ';' + Lowercase(Paths) + ';');
  if IsWanted = (At > 0) then
    Exit;
  if IsWanted and (Paths = '') then
    Paths := Entry
  else if IsWanted then
    Paths := Paths + ';' + Entry
  else if At > 1 then
    Delete(Paths, At - 1, Length(Entry) + 1)
  else
    Delete(Paths, 1, Length(Entry) + 1);
  RegWriteExpandStringValue(HKCU, 'Environment', 'Path', Paths);
end;

procedure CurStepChanged(CurStep: TSetupStep);
begin
  if (CurStep = ssPostInstall) and WizardIsTaskSelected('path') then
    PutOnPath(True);
end;

procedure CurUninstallStepChanged(CurUninstallStep: TUninstallStep);
begin
  if CurUninstallStep = usPostUninstall then
    PutOnPath(False);
end;
