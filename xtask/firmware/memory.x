/* The MPS2 board with the AN386 image, a Cortex-M4. It has 4 MiB of each; this claims less. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 512K
  RAM : ORIGIN = 0x20000000, LENGTH = 128K
}
