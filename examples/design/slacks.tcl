# For OpenSTA, and any design that it has loaded: `write_slacks FILE` writes the table that
# `fabo route --slacks` reads. The title of the second column carries the timer's unit.
proc write_slacks {path} {
  set table [open $path w]
  set unit [dict get {-15 fs -12 ps -9 ns -6 us 0 s} [expr {round(log10([sta::time_ui_sta 1]))}]]
  puts $table "pin,slack ($unit)"
  foreach pin [get_pins -hierarchical *] {
    # The pins of a module are no pins of the placed design.
    if {[$pin is_leaf]} { write_slack $table $pin }
  }
  foreach port [get_ports *] { write_slack $table $port }
  close $table
}

proc write_slack {table pin} {
  set both [list [get_property $pin max_rise_slack] [get_property $pin max_fall_slack]]
  set known [lsearch -all -inline -regexp $both {^-?[0-9]}]
  if {[llength $known]} {
    set name [string map {\" \"\"} [get_full_name $pin]]
    puts $table "\"$name\",[lindex [lsort -real $known] 0]"
  }
}
