// Filters a stream of samples, queues the results, and keeps a checksum of what leaves.
module receiver #(parameter TAPS = 8) (
    input clk, reset,
    input in_valid,
    input signed [11:0] in_sample,
    input out_ready,
    output out_valid,
    output [15:0] out_sample,
    output [31:0] checksum
);
  wire [15:0] filtered;

  moving_sum #(.TAPS(TAPS)) filter (.clk(clk), .step(in_valid), .sample(in_sample), .sum(filtered));
  fifo queue (.clk(clk), .reset(reset), .push(in_valid), .data_in(filtered), .pop(out_ready), .valid(out_valid), .data_out(out_sample));
  crc32 crc (.clk(clk), .reset(reset), .step(out_valid), .data(out_sample), .state(checksum));
endmodule

// The sum of the last TAPS samples, with a register after each adder.
module moving_sum #(parameter TAPS = 8) (input clk, step, input signed [11:0] sample, output [15:0] sum);
  reg [16*TAPS-1:0] partial;
  integer tap;

  always @(posedge clk)
    if (step) begin
      partial[15:0] <= sample;
      for (tap = 1; tap < TAPS; tap = tap + 1)
        partial[16*tap +: 16] <= $signed(partial[16*(tap-1) +: 16]) + sample;
    end

  assign sum = partial[16*(TAPS-1) +: 16];
endmodule

// A queue of 1,024 words, which drops a word when it is full. A popped word is valid one cycle later.
module fifo (input clk, reset, push, input [15:0] data_in, input pop, output reg valid, output reg [15:0] data_out);
  reg [15:0] words [0:1023];
  reg [10:0] written, read;
  wire writes = push && (written ^ read) != 11'h400;
  wire reads = pop && written != read;

  always @(posedge clk) begin
    if (writes) words[written[9:0]] <= data_in;
    data_out <= words[read[9:0]];
    written <= reset ? 0 : written + writes;
    read <= reset ? 0 : read + reads;
    valid <= !reset && reads;
  end
endmodule

// Ethernet's CRC, over 16 bits a cycle.
module crc32 (input clk, reset, step, input [15:0] data, output reg [31:0] state);
  reg [31:0] next;
  integer position;

  always @* begin
    next = state;
    for (position = 0; position < 16; position = position + 1)
      next = (next >> 1) ^ ({32{next[0] ^ data[position]}} & 32'hedb88320);
  end

  always @(posedge clk)
    if (reset) state <= 32'hffffffff;
    else if (step) state <= next;
endmodule
