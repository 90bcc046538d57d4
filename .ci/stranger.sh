# stranger FOLDER CHECKOUT SOURCE: makes a crate called `stranger` from one file, which depends on that checkout's runtime.
stranger() {
    mkdir -p "$1/src"
    cp "$3" "$1/src/main.rs"
    printf '[package]\nname = "stranger"\nedition = "2024"\n[workspace]\n[dependencies]\ntoom-runtime.path = "%s"\n' \
        "$2/toom-runtime" > "$1/Cargo.toml"
}
