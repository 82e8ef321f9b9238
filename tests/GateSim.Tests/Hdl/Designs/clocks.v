// Several clocks, latches and asynchronous resets.

module synchronizer #(parameter WIDTH = 1) (input clk, input rst_n, input [WIDTH-1:0] d, output reg [WIDTH-1:0] q = 0);
  (* async_reg = "true" *) reg [WIDTH-1:0] first = 0;
  always @(posedge clk or negedge rst_n) if (!rst_n) {q, first} <= 0; else {q, first} <= {first, d};
endmodule

module pointer (input clk, input rst_n, input advance, output reg [8:0] binary = 0, output reg [8:0] gray = 0);
  wire [8:0] next = binary + advance;
  always @(posedge clk or negedge rst_n) if (!rst_n) {binary, gray} <= 0; else {binary, gray} <= {next, next ^ (next >> 1)};
endmodule

module two_clock_fifo (input write_clk, read_clk, input rst_n, input push, pop, input [11:0] d, output reg [11:0] q = 0, output full, empty);
  reg [11:0] mem [0:255];
  wire [8:0] tail, tail_gray, tail_seen, head, head_gray, head_seen;
  pointer writer (write_clk, rst_n, push && !full, tail, tail_gray);
  pointer reader (read_clk, rst_n, pop && !empty, head, head_gray);
  synchronizer #(9) to_reader (read_clk, rst_n, tail_gray, tail_seen);
  synchronizer #(9) to_writer (write_clk, rst_n, head_gray, head_seen);
  assign empty = head_gray == tail_seen, full = tail_gray == (head_seen ^ 9'h180);
  always @(posedge write_clk) if (push && !full) mem[tail[7:0]] <= d;
  always @(posedge read_clk) if (pop && !empty) q <= mem[head[7:0]];
endmodule

module asynchronous (input clk, input rst_n, input rst, input en, input [3:0] d, output reg [3:0] a = 4'h9, output reg [3:0] b = 4'h3);
  reg released = 1;
  always @(posedge clk or negedge rst_n) if (!rst_n) released <= 0; else released <= 1;
  always @(posedge clk or negedge released) if (!released) a <= 4'h6; else if (en) a <= a + d;
  always @(posedge clk or posedge rst) if (rst) b <= 4'hc; else b <= a ^ d;
endmodule

module set_and_reset (input clk, input rst, input set_rst, input d, output reg q = 0);
  wire set = set_rst && !rst;
  always @(posedge clk or posedge rst or posedge set) if (rst) q <= 0; else if (set) q <= 1; else q <= d;
endmodule

module latches (input clk, input open, input en, input [3:0] d, output reg [3:0] held = 4'h2, output reg [3:0] count = 0);
  reg passed = 0;
  always @* if (open) held = d;
  always @* if (!clk) passed = en;
  wire gated = clk & passed;
  always @(posedge gated) count <= count + 1;
endmodule

module divided (input clk, input [3:0] d, output reg [3:0] slow = 0, output reg [3:0] late = 0);
  reg half = 0;
  reg [3:0] fast = 0;
  always @(posedge clk) begin half <= ~half; fast <= d; end
  always @(posedge half) slow <= slow + fast;
  always @(negedge clk) if (half) late <= fast + 4'd3;
endmodule
