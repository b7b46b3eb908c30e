// The netlist of placed.def. One buffer enables six gates, and the path through the last is the longest.
module slow_logic (a, y);
  input a;
  output y;
  wire n0, \n/1 ;
  INV i0 (.A(a), .Y(n0));
  INV i1 (.A(n0), .Y(\n/1 ));
  INV i2 (.A(\n/1 ), .Y(y));
endmodule

module example (clk, en, d, q, late_q, word);
  input clk, en;
  input [5:0] d;
  output [4:0] q;
  output late_q, word;
  wire \ctl.en , en$all, \late:y ;
  // These are not the bits of the bus d.
  wire \d[0] , \d[1] , \d[2] , \d[3] , \d[4] , \d[5] ;

  DFF \ctl.en_reg  (.D(en), .CK(clk), .Q(\ctl.en ));
  BUF \ctl/driver  (.A(\ctl.en ), .Y(en$all));
  NAND gate0 (.A(en$all), .B(d[0]), .Y(\d[0] ));
  DFF \q_reg[0]  (.D(\d[0] ), .CK(clk), .Q(q[0]));
  NAND gate1 (.A(en$all), .B(d[1]), .Y(\d[1] ));
  DFF \q_reg[1]  (.D(\d[1] ), .CK(clk), .Q(q[1]));
  NAND gate2 (.A(en$all), .B(d[2]), .Y(\d[2] ));
  DFF \q_reg[2]  (.D(\d[2] ), .CK(clk), .Q(q[2]));
  NAND gate3 (.A(en$all), .B(d[3]), .Y(\d[3] ));
  DFF \q_reg[3]  (.D(\d[3] ), .CK(clk), .Q(q[3]));
  NAND gate4 (.A(en$all), .B(d[4]), .Y(\d[4] ));
  DFF \q_reg[4]  (.D(\d[4] ), .CK(clk), .Q(q[4]));
  NAND gate5 (.A(en$all), .B(d[5]), .Y(\d[5] ));
  slow_logic late (.a(\d[5] ), .y(\late:y ));
  DFF late_reg (.D(\late:y ), .CK(clk), .Q(late_q));
  RAM memory (.A({q[3], q[0]}), .CK(clk), .Q(word));
endmodule
