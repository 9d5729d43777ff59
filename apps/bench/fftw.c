/* Times FFTW's float32 complex FFT. Usage: fftw SIZE. Prints the CPU seconds a point. */
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  int size = atoi(argv[1]);
  fftwf_complex *input = fftwf_alloc_complex(size), *output = fftwf_alloc_complex(size);
  fftwf_plan plan = fftwf_plan_dft_1d(size, input, output, FFTW_FORWARD, FFTW_MEASURE);
  for (int n = 0; n < size; n++) {
    input[n][0] = n % 7;
    input[n][1] = n % 5;
  }
  long transforms = (1L << 27) / size;
  clock_t start = clock();
  for (long i = 0; i < transforms; i++) fftwf_execute(plan);
  printf("%.6e\n", (double)(clock() - start) / CLOCKS_PER_SEC / transforms / size);
  return 0;
}
