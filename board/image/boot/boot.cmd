# Starts the first slot in BOOT_ORDER that has a try left. docs/updates.md describes the boot state.
# The recipe puts yagi_console and yagi_disk, and perhaps yagi_arguments, in front of this script.

setenv state_names BOOT_ORDER BOOT_A_LEFT BOOT_B_LEFT BOOT_WIPE
setenv state_at ${kernel_addr_r}
setenv read_state '${devtype} read ${state_at} ${block} 8 && env import -c ${state_at} 0x1000 ${state_names}'
${devtype} dev ${devnum}

# The copy that was read is written last, so that one of the two is whole at every moment.
setenv block 0x800
setenv state_blocks 0x1000 0x800
if run read_state; then true; else
  setenv block 0x1000
  setenv state_blocks 0x800 0x1000
  if run read_state; then true; else
    echo "yagi: the boot state is lost; trying both slots"
    setenv BOOT_ORDER A B
    setenv BOOT_A_LEFT 1
    setenv BOOT_B_LEFT 1
    setenv BOOT_WIPE 0
  fi
fi

setenv slot
for name in ${BOOT_ORDER}; do
  if test -z "${slot}" && test ${name} = A && test ${BOOT_A_LEFT} -gt 0; then
    setexpr BOOT_A_LEFT ${BOOT_A_LEFT} - 1
    setenv slot A
    setenv partition 2
  fi
  if test -z "${slot}" && test ${name} = B && test ${BOOT_B_LEFT} -gt 0; then
    setexpr BOOT_B_LEFT ${BOOT_B_LEFT} - 1
    setenv slot B
    setenv partition 3
  fi
done

# A half-written slot is not in BOOT_ORDER, so this never starts one.
if test -z "${slot}"; then
  echo "yagi: no slot has a try left; starting over"
  setenv BOOT_A_LEFT 1
  setenv BOOT_B_LEFT 1
fi

env export -c -s 0x1000 ${state_at} ${state_names}
for copy in ${state_blocks}; do
  ${devtype} write ${state_at} ${copy} 8
done

if test -n "${slot}"; then
  echo "yagi: starting slot ${slot}"
  # A Raspberry Pi's firmware leaves its device tree at fdt_addr, as QEMU does.
  setenv bootargs console=${yagi_console} quiet net.ifnames=0 panic=1 oops=panic softlockup_panic=1 rauc.slot=${slot} yagi.disk=${yagi_disk} ${yagi_arguments}
  load ${devtype} ${devnum}:${partition} ${kernel_addr_r} vmlinuz && load ${devtype} ${devnum}:${partition} ${ramdisk_addr_r} initrd.img && booti ${kernel_addr_r} ${ramdisk_addr_r}:${filesize} ${fdt_addr}
  echo "yagi: slot ${slot} cannot be started"
fi
reset
