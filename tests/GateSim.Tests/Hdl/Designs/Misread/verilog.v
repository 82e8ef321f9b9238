// Each module has one construct that a release of Yosys, Icarus or GateSim has misread.

module part_below_zero (input [1:0] i, input [3:0] d, output reg [7:0] v);
  always @* begin v = 8'h55; v[i -: 4] = d; end
endmodule

module part_of_offset_word (input [2:0] i, input [3:0] d, output reg [9:3] v, output reg [0:7] w);
  always @* begin v = 7'h2a; v[i +: 4] = d; w = 8'h0f; w[i +: 3] = d[2:0]; end
endmodule

module bit_written_with_product (input [2:0] i, a, b, output reg [6:0] v);
  always @* begin v = 0; v[i] = (a * b) >> 4; v[6 - i[1:0]] = $signed(a[0]) >>> 2; end
endmodule

module part_of_memory_word (input clk, input [1:0] i, j, input p, output [7:0] y);
  reg [7:0] m [0:3];
  initial begin m[0] = 0; m[1] = 0; m[2] = 0; m[3] = 0; end
  always @(posedge clk) m[i][6:0] <= ~p;
  assign y = m[j];
endmodule

module address_that_wraps (input clk, input [1:0] i, input [2:0] j, input [3:0] d, output [3:0] y);
  reg [3:0] m [0:7];
  integer k;
  initial for (k = 0; k < 8; k = k + 1) m[k] = k;
  always @(posedge clk) m[i + 1'b1] <= d;
  assign y = m[j];
endmodule

module write_outside_registers (input clk, rst, input signed [3:0] i, input [1:0] j, input [3:0] d, output [3:0] y);
  reg [3:0] m [0:3];
  always @(posedge clk or posedge rst)
    if (rst) begin m[0] <= 0; m[1] <= 1; m[2] <= 2; m[3] <= 3; end
    else m[i] <= d;
  assign y = m[j];
endmodule

module negative_index_among_registers (input clk, input [3:0] c, input signed [1:0] j, input d, output y);
  reg m [1:-2];
  initial begin m[-2] = 0; m[-1] = 0; m[0] = 0; m[1] = 0; end
  always @(posedge clk) m[c] <= d;
  assign y = m[j];
endmodule

module write_beyond_row (input clk, input [1:0] row, column, input [3:0] d, output [3:0] y);
  reg [3:0] m [0:2][0:2];
  initial m[1][0] = 1;
  always @(posedge clk) m[row][column] <= d;
  assign y = m[1][0];
endmodule

module wildcards_on_constant (input a, output reg [3:0] v, w);
  always @* begin v = a; casez (v[3:1]) 3'b00?: v = 5 + a; default: v = 8; endcase end
  always @* casex (3'b001) 3'b00x: w = a; default: w = 7; endcase
endmodule

module later_assignment_wins (input clk, p, q, input [2:0] a, b, output reg [2:0] v = 0);
  always @(posedge clk) if (p) begin if (q) v <= a; v[1:0] <= b; end
endmodule

module negative_shift_count #(parameter signed K = -5) (input [7:0] a, output [7:0] y);
  assign y = (a >>> K) ^ (a << K) ^ 8'd1 ^ a[0];
endmodule

module narrow_constant_argument (input [6:0] a, output [6:0] y);
  function [6:0] masked(input [6:0] word, mask); masked = word & mask; endfunction
  assign y = masked(a, ~3'b010) ^ masked(a, 1'b1 << 2);
endmodule

module whole_range_of_signed (input signed [2:0] s, input [7:0] a, output reg [8:0] v, output [7:0] y);
  always @* begin v = 0; v[s[2:0]] = 1; end
  assign y = a >>> s[2:0];
endmodule

module released_in_case (input [1:0] s, input [3:0] a, b, output [3:0] y, output reg [1:0] z);
  reg [3:0] own;
  always @* case (s) 0: own = a; 3: own = ~a; default: own = 4'bz; endcase
  assign y = own;
  assign y = s == 1 ? b : 4'bz;
  always @* case (s) 0: z = 1; 1: z = 2'bz1; default: z = 2'bzz; endcase
endmodule

module released_in_register (input clk, rst, e, input [1:0] d, output reg [1:0] q);
  always @(posedge clk) if (rst) q <= 1; else q <= e ? d : 2'bz;
endmodule

module released_by_gates (input e, a, b, output y);
  bufif1 (y, a, e);
  notif0 (y, b, e | a);
endmodule

module set_before_two_resets (input clk, s, r_n, t, d, output reg [1:0] q = 0);
  always @(posedge clk or negedge r_n or posedge s)
    if (s) q <= 2'b01; else if (!r_n) q <= 2'b10; else q <= {d, t};
endmodule

module load_and_constant (input clk, load, p, input [1:0] a, d, output reg [1:0] q = 0);
  always @(posedge clk or posedge load) if (load) q <= a; else if (p) q <= 2'b11; else q <= d;
endmodule

module powers (input [2:0] u, input signed [2:0] s, t, output [7:0] a, b, c);
  assign a = 4'd2 ** u;
  assign b = (s | 3'sd1) ** t;
  assign c = u ** 5;
endmodule

module ascending_ports (input [0:3] a, input [1:-2] b, output [2:5] y);
  assign y = a + b;
endmodule

module output_that_is_never_driven(input a, output [1:0] y);
  assign y = {1'bz, a};
endmodule

module bus_with_a_silent_driver(input a, b, output [1:0] y);
  output_that_is_never_driven silent(a, y);
  assign y[1] = b;
endmodule

module signed_row_and_unsigned_column(input clk, input signed [1:0] row, input [1:0] column, input [3:0] d, output [3:0] y);
  reg [3:0] words [-2:1] [0:2];
  always @(posedge clk) words[row][column] <= d;
  assign y = words[-1][1] ^ words[row][0];
endmodule
