-- Two grammars of bracket words, and how they are related.
module Grammars where

infixr 5 _∷_
data List (A : Set) : Set where
  [] : List A
  _∷_ : A → List A → List A

infix 4 _≡_
data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

cong : {A B : Set} (f : A → B) {x y : A} → x ≡ y → f x ≡ f y
cong f refl = refl

sym : {A : Set} {x y : A} → x ≡ y → y ≡ x
sym refl = refl

subst : {A : Set} (P : A → Set) {x y : A} → x ≡ y → P x → P y
subst P refl p = p

infixr 5 _++_
_++_ : {A : Set} → List A → List A → List A
[] ++ ys = ys
(x ∷ xs) ++ ys = x ∷ xs ++ ys

++-assoc : {A : Set} (xs ys zs : List A) → (xs ++ ys) ++ zs ≡ xs ++ ys ++ zs
++-assoc [] ys zs = refl
++-assoc (x ∷ xs) ys zs = cong (λ l → x ∷ l) (++-assoc xs ys zs)

data Letter : Set where up : Letter ; down : Letter

Word = List Letter

data Balanced : Word → Set where
  ε : Balanced []
  nest : ∀ {u v} → Balanced u → Balanced v → Balanced (up ∷ u ++ down ∷ v)

data Prefix : Word → Set where
  atom : Prefix (down ∷ [])
  fork : ∀ {u v} → Prefix u → Prefix v → Prefix (up ∷ u ++ v)

hill : Balanced (up ∷ up ∷ down ∷ down ∷ [])
hill = nest (nest ε ε) ε

concatenate : ∀ {u w} → Balanced u → Balanced w → Balanced (u ++ w)
concatenate ε c = c
concatenate {w = w} (nest {u} {v} a b) c =
  subst (λ l → Balanced (up ∷ l)) (sym (++-assoc u (down ∷ v) w)) (nest a (concatenate b c))

close : ∀ {w} → Balanced w → Prefix (w ++ down ∷ [])
close ε = atom
close (nest {u = u} {v = v} a b)
  with (u ++ down ∷ v) ++ down ∷ [] | ++-assoc u (down ∷ v) (down ∷ [])
... | _ | refl =
  let tail = v ++ down ∷ []
      both : Prefix (up ∷ (u ++ down ∷ []) ++ tail)
      both = fork (close a) (close b)
  in subst (λ l → Prefix (up ∷ l)) (++-assoc u _ tail) both

never-down : ∀ {w} {X : Set} → Balanced (down ∷ w) → X
never-down ()
