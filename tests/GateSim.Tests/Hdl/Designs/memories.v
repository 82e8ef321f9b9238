// Memories in the forms that people write them.

module simple_dual_port #(parameter DEPTH = 1024, WIDTH = 16) (
  input clk, input we, input re, input [$clog2(DEPTH)-1:0] waddr, raddr, input [WIDTH-1:0] d, output reg [WIDTH-1:0] q = 0);
  reg [WIDTH-1:0] mem [0:DEPTH-1];
  integer i;
  initial for (i = 0; i < DEPTH; i = i + 1) mem[i] = i * 37;
  always @(posedge clk) begin
    if (we) mem[waddr] <= d;
    if (re) q <= mem[raddr];
  end
endmodule

module byte_lanes (input clk, input [3:0] we, input [7:0] addr, input [31:0] d, input rst, output reg [31:0] q = 0);
  reg [31:0] mem [0:255];
  reg [31:0] word = 0;
  integer i;
  initial for (i = 0; i < 256; i = i + 1) mem[i] = 0;
  always @(posedge clk) begin
    for (i = 0; i < 4; i = i + 1) if (we[i]) mem[addr][8*i +: 8] <= d[8*i +: 8];
    word <= mem[addr];
    q <= rst ? 32'hdeadbeef : word;
  end
endmodule

module write_first (input clk, input en, input we, input [8:0] addr, input [7:0] d, output reg [7:0] q = 8'h5a);
  reg [7:0] mem [0:299];
  integer i;
  initial for (i = 0; i < 300; i = i + 1) mem[i] = ~i;
  always @(posedge clk) if (en) begin
    if (we) begin mem[addr] <= d; q <= d; end
    else q <= mem[addr];
  end
endmodule

module registered_address (input clk, input we, input [8:0] addr, input [7:0] d, output [7:0] q);
  reg [7:0] mem [0:511];
  reg [8:0] held = 3;
  integer i;
  initial for (i = 0; i < 512; i = i + 1) mem[i] = i + 1;
  always @(posedge clk) begin
    if (we) mem[addr] <= d;
    held <= addr;
  end
  assign q = mem[held];
endmodule

// No two clocks of a bench rise at once, so the ports never collide.
module true_dual_port (input clk_a, clk_b, input we_a, we_b, input [7:0] addr_a, addr_b, input top_a, top_b, input [7:0] d_a, d_b,
  output reg [7:0] q_a = 0, output reg [7:0] q_b = 0);
  reg [7:0] mem [0:511];
  integer i;
  initial for (i = 0; i < 512; i = i + 1) mem[i] = i;
  wire [8:0] a = {top_a, addr_a}, b = {top_b, addr_b};
  always @(posedge clk_a) begin if (we_a) mem[a] <= d_a; q_a <= mem[a]; end
  always @(posedge clk_b) begin if (we_b) mem[b] <= d_b; q_b <= mem[b]; end
endmodule

module register_file (input clk, input we, input [4:0] waddr, raddr_a, raddr_b, input [11:0] d, output [11:0] a, b);
  reg [11:0] mem [1:31];
  integer i;
  initial for (i = 1; i < 32; i = i + 1) mem[i] = i;
  always @(posedge clk) if (we && waddr != 0) mem[waddr] <= d;
  assign a = raddr_a == 0 ? 0 : mem[raddr_a], b = raddr_b == 0 ? 0 : mem[raddr_b];
endmodule

module styles (input clk, input we, input [7:0] addr, input [8:0] d, output reg [8:0] x = 0, output reg [8:0] y = 0, output reg [8:0] z = 0);
  (* ram_style = "block" *) reg [8:0] tiny [0:15];
  (* ram_style = "distributed" *) reg [8:0] deep [0:255];
  (* ram_style = "registers" *) reg [8:0] plain [0:7];
  integer i;
  initial for (i = 0; i < 256; i = i + 1) begin tiny[i % 16] = 0; deep[i] = i; plain[i % 8] = 0; end
  always @(posedge clk) begin
    if (we) begin tiny[addr[3:0]] <= d; deep[addr] <= d; plain[addr[2:0]] <= d; end
    x <= tiny[addr[3:0]];
    y <= deep[addr];
    z <= plain[addr[2:0]];
  end
endmodule

module roms (input clk, input [8:0] addr, output reg [7:0] held = 0, output [3:0] direct);
  reg [7:0] big [0:511];
  reg [3:0] little [0:255];
  integer i;
  initial for (i = 0; i < 512; i = i + 1) begin big[i] = i * i / 3; little[i % 256] = (i * i * i * 2654435761) >> 13; end
  always @(posedge clk) held <= big[addr];
  assign direct = little[addr[7:0]];
endmodule

module delay_lines (input clk, input en, input [1:0] d, input [3:0] tap, output [1:0] late, output chosen);
  reg [40:0] first = 41'h5, second = 0;
  reg [15:0] line = 16'h8001;
  always @(posedge clk) begin
    first <= {first, d[0]};
    second <= {second, d[1]};
    if (en) line <= {line, ^d};
  end
  assign late = {first[40], second[40]}, chosen = line[tap];
endmodule
