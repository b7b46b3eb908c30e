# For OpenSTA, from this folder: `ROUND=1 sta -exit time.tcl` times the design with the parasitics
# in 1.spef, and writes its slacks to 1.csv.
read_liberty cells.lib
read_verilog netlist.v
link_design example
read_sdc constraints.sdc
read_spef $env(ROUND).spef
report_wns -digits 4
report_tns -digits 4
source slacks.tcl
write_slacks $env(ROUND).csv
