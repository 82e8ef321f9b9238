// A check node of 28 inputs in four parts. Each output is the parity of the other 27 inputs.
module check_node #(parameter LAST = 27) (input [27:0] in, output [27:0] out);
  (* keep *) wire [3:0] part = {^in[LAST:21], ^in[20:14], ^in[13:7], ^in[6:0]};
  (* keep *) wire parity = ^part;

  assign out = in ^ {28{parity}};
endmodule
