// Wrong uses of `%message` and of `%avoid_insert`.
grammar! {
    struct G;
    %token Token { A, B }
    %avoid_insert A s A Missing;
    %message("outside");
    s : A %message "bare" B
      | A %message(name) A
      | B %message("two" "texts") A
      | B %message("nothing" on) B
      | B B %message("") A
      | B B B %message("a rule" on s error Unknown) list<s>
      ;
    list<T> : A %message("an argument" on T) T ;
}
