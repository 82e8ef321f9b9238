// Operators, with and without signs.

module counter #(parameter WIDTH = 32, STEP = 1) (input clk, input rst, input en, output reg [WIDTH-1:0] count = 5);
  always @(posedge clk) if (rst) count <= 0; else if (en) count <= count + STEP;
endmodule

module alu (input [15:0] a, b, c, input [2:0] op, input subtract, output reg [15:0] y, output [15:0] three, shared, output [16:0] wide, output [3:0] flags);
  wire [31:0] both = {b, a};
  always @* case (op)
    0: y = a & b;
    1: y = a << b[3:0];
    2: y = $signed(a) >>> b[4:0];
    3: y = a >> b;
    4: y = -a;
    5: y = both[8*c[1:0] +: 8];
    6: y = {15'b0, a[b[3:0]]};
    default: y = a ^ ~b;
  endcase
  assign three = a + b + c, shared = subtract ? c - b : c + a, wide = a + c + subtract;
  assign flags = {a < b, $signed(a) >= $signed(c), a[3:0] > 4'd9, {a, b[7:0]} <= 24'h7f1234};
endmodule

module dividers (input signed [7:0] a, input signed [4:0] b, output signed [7:0] quotient, remainder, output [7:0] tenth, cube);
  wire signed [4:0] odd = b | 5'sd1;
  assign quotient = a / odd, remainder = a % odd, tenth = $unsigned(a) / 8'd10, cube = $unsigned(a) ** 3;
endmodule

module accumulator (input clk, input rst, input en, input signed [15:0] a, b, output reg signed [39:0] sum = 0);
  reg signed [15:0] held_a = 0, held_b = 0;
  reg signed [31:0] product = 0;
  always @(posedge clk) begin
    if (en) begin held_a <= a; held_b <= b; end
    product <= held_a * held_b;
    sum <= rst ? 0 : sum + product;
  end
endmodule

module wide_product (input clk, input [31:0] a, b, input signed [26:0] c, input signed [19:0] d, output reg [63:0] y = 0, output signed [46:0] z);
  always @(posedge clk) y <= a * b;
  assign z = c * d;
endmodule

module dsp_wishes (input [11:0] a, b, input [2:0] c, input [29:0] d, output [23:0] in_logic, output [5:0] forced, output [15:0] times_ten, output [29:0] less, sum);
  (* use_dsp = "no" *) wire [23:0] product = a * b;
  (* use_dsp = "yes" *) wire [5:0] little = c * d[2:0];
  (* use_dsp = "yes" *) wire [29:0] total = d + {a, b};
  assign in_logic = product, forced = little, times_ten = a * 10, less = d - a[9:0] * b[9:0], sum = total;
endmodule

module wide_select (input [63:0] d, input [3:0] s, output [3:0] y);
  assign y = d[4*s +: 4];
endmodule

// The sum feeds its own upper bits, though no bit feeds itself.
module false_loop (input [3:0] a, b, output [7:0] y);
  assign y = {y[3:0], a} + {b, b};
endmodule
