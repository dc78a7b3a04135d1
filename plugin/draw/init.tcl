# rootbox-draw has Draw run this in place of the user's DrawAppliInit, which follows it.
pload -RootboxPlugin ROOTBOX
if {[file readable $env(ROOTBOX_DRAW_APPLI_INIT)]} { source $env(ROOTBOX_DRAW_APPLI_INIT) }
