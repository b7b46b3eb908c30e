create_clock -name clk -period 0.19 [get_ports clk]
set_input_delay 0.02 -clock clk [get_ports {en d[*]}]
set_output_delay 0.02 -clock clk [all_outputs]
set_load 0.001 [all_outputs]
