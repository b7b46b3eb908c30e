# Loads the design into OpenSTA, from this folder, with the parasitics in the file that $SPEF names.
read_liberty cells.lib
read_verilog netlist.v
link_design example
read_sdc constraints.sdc
read_spef $env(SPEF)
