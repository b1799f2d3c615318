#!/bin/sh
# Draws the tray icons; needs rsvg-convert. The "Template" ones are for the macOS menu bar, which tints them.
set -eu
cd "$(dirname "$0")"

fork() {
  echo "<g fill='none' stroke-width='3.6' stroke-linecap='round'>
    <path d='M16 20c0-5 6.5-4 6.5-9' stroke='$2'/><path d='M16 26v-6c0-5-6.5-4-6.5-9' stroke='$1'/></g>
    <rect x='5.5' y='5' width='8' height='8' rx='1.6' fill='$1'/>
    <rect x='18.5' y='5' width='8' height='8' rx='1.6' fill='$2'/>"
}

# The states differ in shape as well as colour.
symbol() {
  case $1 in
    busy) echo "<path d='M21.5 19.5v9l7.5-4.5z' fill='$2'/>" ;;
    attention) echo "<path d='M24 19v5.2m0 4.2v.1' stroke='$2' stroke-width='2.8' stroke-linecap='round'/>" ;;
  esac
}

draw() {
  echo "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32'>$3</svg>" | rsvg-convert -w "$2" -o "$1.png"
}

for state in idle busy attention; do
  case $state in
    idle) badge='' cutout='' dot='' ;;
    *)
      [ $state = busy ] && colour='#17a34a' || colour='#d92d20'
      badge="<circle cx='24' cy='24' r='8' fill='$colour'/>$(symbol $state '#fff')"
      cutout="<circle cx='24' cy='24' r='9.5'/>"
      dot="<circle cx='24' cy='24' r='8' fill='#fff'/>$(symbol $state '#000')"
      ;;
  esac
  draw $state 32 "<rect width='32' height='32' rx='7' fill='#2563d9'/>$(fork '#fff' '#ffd166')$badge"
  template="<mask id='m'>$(fork '#fff' '#fff')$cutout$dot</mask><rect width='32' height='32' mask='url(#m)'/>"
  draw "${state}Template" 18 "$template"
  draw "${state}Template@2x" 36 "$template"
done
