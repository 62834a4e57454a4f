// AES by tables, in the equivalent inverse form of FIPS 197 §5.3.5. Its timing depends on the key, which suits
// test keys only. A word is a column of the state, with its first row in the low byte.
#include "ci/descrambling/cissa.h"

#include <endian.h>
#include <pthread.h>
#include <string.h>

enum { BLOCK_SIZE = 16 };

static const uint8_t INITIAL_VECTOR[] = "DVBTMCPTAESCISSA";

static uint8_t sbox[256], inverse_sbox[256];
// InvSubBytes and InvMixColumns together, for a byte in each row.
static uint32_t unmixed[4][256];

// In GF(2⁸) (§4.2).
static uint32_t multiply(uint8_t a, uint8_t b) {
  uint8_t product = 0;
  for (; b; b >>= 1, a = a << 1 ^ (a & 0x80 ? 0x1B : 0))
    if (b & 1) product ^= a;
  return product;
}

static uint32_t rotate_rows(uint32_t word, int rows) { return word << 8 * rows | word >> (-8 * rows & 31); }
static uint8_t row_of(uint32_t word, int row) { return word >> 8 * row; }

static void make_tables(void) {
  // The powers of 3 are every value but 0, and those of 0xF6 are their inverses.
  uint8_t inverses[256] = {0};
  for (uint8_t value = 1, inverse = 1; !inverses[value]; value = multiply(value, 3), inverse = multiply(inverse, 0xF6))
    inverses[value] = inverse;
  for (int value = 0; value < 256; value++) {
    unsigned bits = inverses[value], spread = bits ^ bits << 1 ^ bits << 2 ^ bits << 3 ^ bits << 4;
    uint8_t substitute = sbox[value] = spread ^ spread >> 8 ^ 0x63; // §5.1.1
    inverse_sbox[substitute] = value;
    uint32_t column =
        multiply(value, 14) | multiply(value, 9) << 8 | multiply(value, 13) << 16 | multiply(value, 11) << 24; // §5.3.3
    for (int row = 0; row < 4; row++) unmixed[row][substitute] = rotate_rows(column, row);
  }
}

// Each of these takes a row from each of four columns.
static inline uint32_t unmix(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  return unmixed[0][row_of(a, 0)] ^ unmixed[1][row_of(b, 1)] ^ unmixed[2][row_of(c, 2)] ^ unmixed[3][row_of(d, 3)];
}

static inline uint32_t substitute(const uint8_t *box, uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  return box[row_of(a, 0)] | box[row_of(b, 1)] << 8 | box[row_of(c, 2)] << 16 | (uint32_t)box[row_of(d, 3)] << 24;
}

static uint32_t substitute_word(uint32_t word) { return substitute(sbox, word, word, word, word); }

static void read_block(uint32_t words[4], const uint8_t *bytes) {
  memcpy(words, bytes, BLOCK_SIZE);
  for (int i = 0; i < 4; i++) words[i] = le32toh(words[i]);
}

// §5.2
void cissa_set_key(CissaKey *key, const uint8_t bytes[16]) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, make_tables);
  read_block(key->rounds[0], bytes);
  for (int round = 1, constant = 1; round <= AES_ROUNDS; round++, constant = multiply(constant, 2)) {
    uint32_t word = substitute_word(rotate_rows(key->rounds[round - 1][3], 3)) ^ constant;
    for (int i = 0; i < 4; i++) key->rounds[round][i] = word ^= key->rounds[round - 1][i];
  }
  for (int round = 1; round < AES_ROUNDS; round++)
    for (int i = 0; i < 4; i++) {
      uint32_t word = substitute_word(key->rounds[round][i]);
      key->rounds[round][i] = unmix(word, word, word, word);
    }
}

static void decrypt_block(const CissaKey *key, const uint32_t in[4], uint32_t out[4]) {
  const uint32_t *added = key->rounds[AES_ROUNDS];
  uint32_t a = in[0] ^ added[0], b = in[1] ^ added[1], c = in[2] ^ added[2], d = in[3] ^ added[3];
  for (int round = AES_ROUNDS - 1; round > 0; round--) {
    added = key->rounds[round];
    uint32_t next_a = unmix(a, d, c, b), next_b = unmix(b, a, d, c), next_c = unmix(c, b, a, d);
    d = unmix(d, c, b, a) ^ added[3];
    a = next_a ^ added[0];
    b = next_b ^ added[1];
    c = next_c ^ added[2];
  }
  added = key->rounds[0];
  out[0] = substitute(inverse_sbox, a, d, c, b) ^ added[0];
  out[1] = substitute(inverse_sbox, b, a, d, c) ^ added[1];
  out[2] = substitute(inverse_sbox, c, b, a, d) ^ added[2];
  out[3] = substitute(inverse_sbox, d, c, b, a) ^ added[3];
}

void cissa_decrypt(const CissaKey *key, uint8_t *payload, size_t size) {
  uint32_t previous[4], scrambled[4], clear[4];
  read_block(previous, INITIAL_VECTOR);
  for (; size >= BLOCK_SIZE; payload += BLOCK_SIZE, size -= BLOCK_SIZE) {
    read_block(scrambled, payload);
    decrypt_block(key, scrambled, clear);
    for (int i = 0; i < 4; i++) clear[i] = htole32(clear[i] ^ previous[i]);
    memcpy(payload, clear, BLOCK_SIZE);
    memcpy(previous, scrambled, BLOCK_SIZE);
  }
}
