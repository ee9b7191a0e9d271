const PROGRAMS = `
  arch b2sum base32 base64 basename basenc cat chcon chgrp chmod chown chroot cksum comm cp csplit cut date
  dd df dir dircolors dirname du env expand expr factor fmt fold groups head hostid id install join link ln
  logname ls md5sum mkdir mkfifo mknod mktemp mv nice nl nohup nproc numfmt od paste pathchk pr printenv
  readlink realpath rm rmdir seq sha1sum sha224sum sha256sum sha384sum sha512sum shred shuf sleep sort split
  stat stdbuf stty sum sync tac tail tee timeout touch tr truncate tsort tty uname unexpand uniq unlink
  uptime users wc who whoami yes

  ack ag awk bat bc cmp col colordiff colrm column dc diff diff3 dos2unix ed egrep envsubst expect fd fgrep
  file find fzf gawk gettext grep gron hexdump iconv jo jq less locate look m4 mawk md5 more nawk pandoc
  patch pv rename rev rg sdiff sed shasum sponge strings tree unix2dos updatedb uudecode uuencode uuidgen
  xargs xmllint xmlstarlet xsltproc xxd yq

  7z 7za ar brotli bunzip2 bzcat bzip2 compress cpio gunzip gzip lz4 lzma lzop pigz rar tar uncompress unrar
  unxz unzip unzstd xz xzcat zcat zgrep zip zstd

  ash bash bats busybox csh dash fish ksh pwsh sh shellcheck shfmt tcsh zsh

  at atq blkid cal chattr chpasswd chsh clear cron crontab cryptsetup depmod dialog dmesg dmidecode doas
  fdisk findmnt flock free fsck fuser getconf getent getfacl getopt groupadd groupdel groupmod addgroup
  adduser deluser halt hostname hostnamectl htop infocmp inotifywait insmod ionice iostat journalctl killall
  last ldconfig ldd locale logger login loginctl logrotate losetup lsattr lsb_release lsblk lscpu lsmod lsof
  lspci lsusb ltrace lvm man mdadm mkfs mkswap modinfo modprobe mount mountpoint nsenter parallel parted
  passwd pgrep pidof pkill poweroff ps pstree reboot renice reset rmmod runuser screen script service
  setfacl setsid shutdown smartctl strace su sudo swapoff swapon sysctl systemctl timedatectl tmux top tput
  udevadm umount unshare useradd userdel usermod vmstat w wall watch whereis which whiptail zfs zpool

  chpst envdir multilog openrc rc-service rc-update runsv runsvdir s6-svc s6-svscan setuidgid supervise
  supervisorctl sv svc svok svscan svscanboot svstat update-alternatives update-rc.d

  aria2c arp certbot curl dig drill ethtool ftp host http ifconfig ip ip6tables iptables iw lftp lynx mail
  mailx mtr nc ncat netcat netstat nft nmap nmcli nslookup ping ping6 rclone route rsync scp sendmail sftp
  socat ss ssh ssh-add ssh-agent ssh-copy-id ssh-keygen ssh-keyscan sshd sshpass tcpdump telnet traceroute
  ufw w3m wget whois

  age gpg gpg2 gpgv keytool op openssl pass sops vault

  apk apt apt-cache apt-get apt-key aptitude brew conda dnf dpkg dpkg-deb dpkg-query emerge flatpak nix
  pacman pkg port rpm snap yum zypper

  ant autoconf automake bazel bun bundle cargo cc clang cmake composer cpan deno dotnet g++ gcc gdb gem go
  gofmt gradle java javac ld lua make meson mvn ninja nm node npm npx objdump perl php pip pip3 pipenv pipx
  pkg-config pnpm poetry protoc pytest python python2 python3 rake readelf ruby rustc rustup strip swift tsc
  uv virtualenv yarn

  bzr cvs gh git git-lfs glab hg svn

  ansible ansible-playbook aws az buildah consul docker docker-compose doctl eksctl gcloud gsutil helm kind
  kubectl kustomize minikube nomad oc packer podman pulumi qemu-img skopeo terraform tofu vagrant virsh

  apachectl httpd mariadb mariadb-dump mongo mongodump mongosh mysql mysqladmin mysqldump nginx pg_dump
  pg_restore psql redis-cli sqlite3

  code convert dot emacs exiftool ffmpeg ffprobe figlet gs identify magick nano notify-send nvim pdftotext
  toilet vi vim wl-copy wl-paste xclip xdg-open xdotool xrandr xsel zenity

  caffeinate codesign defaults diskutil ditto dscl gdate gfind ggrep greadlink gsed gstat gtar gtimeout
  hdiutil launchctl mdfind networksetup open osascript pbcopy pbpaste plutil say scutil security sw_vers
  xattr xcode-select xcodebuild xcrun cygpath wslpath
`;

/** Programs that are common enough for their names to be no typos, whether or not they are installed here. */
export const WELL_KNOWN_PROGRAMS: ReadonlySet<string> = new Set(PROGRAMS.trim().split(/\s+/));

/** A package of programs, which is itself no command. */
export function isPackageName(name: string): boolean {
  return /^((core|find|diff|more|bin)utils|util-linux|procps|iproute2|net-tools|openssh|imagemagick)$/i.test(
    name,
  );
}

/** Neither is so where the word is a program itself, or the program runs its argument. */
export function mayTakeSubcommand(program: string, word: string): boolean {
  const runsArgument = /^(sudo|doas|env|xargs|nohup|nice|timeout|watch|parallel|which|man|(ba)?sh)$/.test(
    program,
  );
  return WELL_KNOWN_PROGRAMS.has(program) && !runsArgument && !WELL_KNOWN_PROGRAMS.has(word);
}

/** Those that are installed apart from their program, and so are often required by name. */
export function isWellKnownSubcommand(program: string, word: string): boolean {
  return /^(git (submodule|subtree|worktree|lfs|svn|flow|annex|filter-repo)|(docker|podman) (compose|buildx))$/.test(
    `${program} ${word}`,
  );
}
