# goreleaser release --snapshot --clean   builds everything into dist/.
version: 2
project_name: xlsched

before:
  hooks:
    - go run ./packaging build

builds:
  - main: ./cmd/xlsched
    env: [CGO_ENABLED=0]
    goos: [windows, darwin, linux]
    goarch: [amd64, arm64]
    # Go records the commit itself: GoReleaser knows none in a clone without a remote.
    flags: [-trimpath, -buildvcs=true]
    ldflags:
      - -s -w
      - -X xlsched/internal/version.number={{ .Version }}
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - name_template: "{{ .ProjectName }}_{{ .Version }}_{{ if eq .Os \"darwin\" }}macos{{ else }}{{ .Os }}{{ end }}_{{ .Arch }}"
    formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - README.md
      - LICENSE
      - docs
      - templates
      - samples
      - { src: build/NOTICES.txt, strip_parent: true }

nfpms:
  - formats: [deb]
    maintainer: The xlsched authors
    description: Finds the best order of jobs for a production line that is described in a workbook.
    license: MIT
    section: utils
    contents:
      - { src: LICENSE, dst: /usr/share/doc/xlsched/copyright }
      - { src: build/NOTICES.txt, dst: /usr/share/doc/xlsched/NOTICES.txt }
      - { src: README.md, dst: /usr/share/doc/xlsched/README.md }
      - { src: docs, dst: /usr/share/doc/xlsched/docs, type: tree }
      - { src: build/completion.bash, dst: /usr/share/bash-completion/completions/xlsched }
      - { src: build/completion.zsh, dst: /usr/share/zsh/vendor-completions/_xlsched }
      - { src: build/completion.fish, dst: /usr/share/fish/vendor_completions.d/xlsched.fish }

checksum:
  name_template: checksums.txt

snapshot:
  version_template: '{{ if eq .Version "0.0.0" }}0.1.0{{ else }}{{ incpatch .Version }}{{ end }}-dev'

changelog:
  disable: true
