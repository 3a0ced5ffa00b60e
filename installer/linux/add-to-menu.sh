#!/bin/sh
# Adds FleetRate to this user's applications menu. Run it again if you move the folder.
set -eu
folder=$(cd "$(dirname "$0")" && pwd)
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
# A desktop entry's command is escaped twice: as an argument, then as a value.
program=$(printf '%s' "$folder/fleetrate-desktop" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
icon=$(printf '%s' "$folder/fleetrate.png" | sed 's/\\/\\\\/g')
mkdir -p "$menu"
{
  grep -v -e '^Exec=' -e '^Icon=' "$folder/fleetrate.desktop"
  printf 'Exec="%s" %%f\nIcon=%s\n' "$program" "$icon"
} > "$menu/fleetrate.desktop"
printf 'FleetRate is in your menu. To take it out, delete %s\n' "$menu/fleetrate.desktop"
