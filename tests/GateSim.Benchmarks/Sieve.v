// A computer around a PicoRV32, for the simulator's benchmark. Its program sieves the primes below 1,024 again and
// again, and hashes them into the output, so that two simulators agree only if every instruction ran alike.
module sieve (
  input clk,
  output reg [31:0] hash = 0
);
  reg [3:0] age = 0;
  reg ready = 0;
  reg [31:0] read = 0;
  reg [31:0] ram[0:1023];
  wire valid;
  wire [31:0] address, written;
  wire [3:0] bytes;
  wire [9:0] word = address[11:2];

  picorv32 processor (
    .clk(clk), .resetn(age[3]), .mem_valid(valid), .mem_ready(ready),
    .mem_addr(address), .mem_wdata(written), .mem_wstrb(bytes), .mem_rdata(read)
  );

  always @(posedge clk) begin
    if (!age[3]) age <= age + 1;
    ready <= valid && !ready;
    if (valid && !ready) begin
      read <= ram[word];
      if (address[31]) hash <= written;
      if (bytes[0]) ram[word][7:0] <= written[7:0];
      if (bytes[1]) ram[word][15:8] <= written[15:8];
      if (bytes[2]) ram[word][23:16] <= written[23:16];
      if (bytes[3]) ram[word][31:24] <= written[31:24];
    end
  end

  initial begin
    ram[0]  = 32'h00100413; //        addi s0, zero, 1
    ram[1]  = 32'h40000293; // again: addi t0, zero, 1024
    ram[2]  = 32'h00129313; //        slli t1, t0, 1
    ram[3]  = 32'h0002a023; // clear: sw zero, 0(t0)
    ram[4]  = 32'h00428293; //        addi t0, t0, 4
    ram[5]  = 32'hfe62ece3; //        bltu t0, t1, clear
    ram[6]  = 32'h00200393; //        addi t2, zero, 2
    ram[7]  = 32'h4003ce03; // next:  lbu t3, 1024(t2)
    ram[8]  = 32'h020e1a63; //        bne t3, zero, skip
    ram[9]  = 32'h00541e93; //        slli t4, s0, 5
    ram[10] = 32'h01d44433; //        xor s0, s0, t4
    ram[11] = 32'h00745e93; //        srli t4, s0, 7
    ram[12] = 32'h01d44433; //        xor s0, s0, t4
    ram[13] = 32'h00740433; //        add s0, s0, t2
    ram[14] = 32'hfe802e23; //        sw s0, -4(zero)
    ram[15] = 32'h007382b3; //        add t0, t2, t2
    ram[16] = 32'h4002be93; // mark:  sltiu t4, t0, 1024
    ram[17] = 32'h000e8863; //        beq t4, zero, skip
    ram[18] = 32'h40728023; //        sb t2, 1024(t0)
    ram[19] = 32'h007282b3; //        add t0, t0, t2
    ram[20] = 32'hff1ff06f; //        jal zero, mark
    ram[21] = 32'h00138393; // skip:  addi t2, t2, 1
    ram[22] = 32'h4003be93; //        sltiu t4, t2, 1024
    ram[23] = 32'hfc0e90e3; //        bne t4, zero, next
    ram[24] = 32'hfa5ff06f; //        jal zero, again
  end
endmodule
