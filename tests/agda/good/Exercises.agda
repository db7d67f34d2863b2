-- Monotone arithmetic, products of matrices, inverses in a group, and two languages of trees.
module Exercises where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}

infix 4 _≡_ _≤_ _<_
infixl 6 _+_
infixl 7 _*_
infixr 5 _∷_ _++_
infixr 4 _,_
infixr 2 _∘_

data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

sym : ∀ {A} {x y : A} → x ≡ y → y ≡ x
sym refl = refl

_∘_ : ∀ {A} {x y z : A} → x ≡ y → y ≡ z → x ≡ z
refl ∘ q = q

cong : ∀ {A B} (f : A → B) {x y} → x ≡ y → f x ≡ f y
cong f refl = refl

subst : ∀ {A} (P : A → Set) {x y} → x ≡ y → P x → P y
subst P refl p = p

_+_ _*_ : ℕ → ℕ → ℕ
zero + n = n
suc m + n = suc (m + n)
zero * n = zero
suc m * n = n + m * n

_ : 6 * 7 ≡ 42
_ = refl

_ = refl {_} {2 + 2}

data _≤_ : ℕ → ℕ → Set where
  z≤n : ∀ {n} → 0 ≤ n
  s≤s : ∀ {m n} → m ≤ n → suc m ≤ suc n

_<_ : ℕ → ℕ → Set
m < n = suc m ≤ n

≤-step : ∀ {m n} → m ≤ n → m ≤ suc n
≤-step z≤n = z≤n
≤-step (s≤s p) = s≤s (≤-step p)

≤-add : ∀ (k) {m n} → m ≤ n → m ≤ k + n
≤-add zero p = p
≤-add (suc k) p = ≤-step (≤-add k p)

+-mono : ∀ {a b c d} → a ≤ b → c ≤ d → a + c ≤ b + d
+-mono {b = b} z≤n q = ≤-add b q
+-mono (s≤s p) q = s≤s (+-mono p q)

*-mono : ∀ {a b c d} → a ≤ b → c ≤ d → a * c ≤ b * d
*-mono z≤n q = z≤n
*-mono (s≤s p) q = +-mono q (*-mono p q)

+-strict : ∀ {a b c d} → a < b → c ≤ d → a + c < b + d
+-strict = +-mono

*-strict : ∀ {a b c d} → a < b → c < d → a * c < b * d
*-strict {a} {suc b} {c} {suc d} (s≤s p) (s≤s q) = s≤s (≤-add d (*-mono p (≤-step q)))

data Vec A : ℕ → Set where
  [] : Vec A 0
  _∷_ : ∀ {n} → A → Vec A n → Vec A (suc n)

Matrix : ℕ → ℕ → Set
Matrix m n = Vec (Vec ℕ n) m

replicate : ∀ {A n} → A → Vec A n
replicate {n = zero} x = []
replicate {n = suc _} x = x ∷ replicate x

map : ∀ {A B n} → (A → B) → Vec A n → Vec B n
map f [] = []
map f (x ∷ xs) = f x ∷ map f xs

zipWith : ∀ {A B C n} → (A → B → C) → Vec A n → Vec B n → Vec C n
zipWith f [] [] = []
zipWith f (x ∷ xs) (y ∷ ys) = f x y ∷ zipWith f xs ys

transpose : ∀ {m n} → Matrix m n → Matrix n m
transpose [] = replicate []
transpose (row ∷ rows) = zipWith _∷_ row (transpose rows)

times : ∀ {l m n} → Matrix l m → Matrix m n → Matrix l n
times a b = map (λ row → map (dot row) (transpose b)) a
  where
  dot : ∀ {k} → Vec ℕ k → Vec ℕ k → ℕ
  dot [] [] = 0
  dot (x ∷ xs) (y ∷ ys) = x * y + dot xs ys

_ : times ((1 ∷ 2 ∷ []) ∷ (3 ∷ 4 ∷ []) ∷ []) ((5 ∷ []) ∷ (6 ∷ []) ∷ []) ≡ (17 ∷ []) ∷ (39 ∷ []) ∷ []
_ = refl

record Group (G : Set) : Set where
  infixl 7 _∙_
  infix 8 _⁻¹
  field
    e : G
    _∙_ : G → G → G
    _⁻¹ : G → G
    assoc : ∀ x y z → x ∙ y ∙ z ≡ x ∙ (y ∙ z)
    neutralˡ : ∀ x → e ∙ x ≡ x
    inverseˡ : ∀ x → x ⁻¹ ∙ x ≡ e

  cancel : ∀ x y → x ⁻¹ ∙ (x ∙ y) ≡ y
  cancel x y = sym (assoc _ _ _) ∘ cong (λ z → z ∙ y) (inverseˡ x) ∘ neutralˡ y

  inverseʳ : ∀ x → x ∙ x ⁻¹ ≡ e
  inverseʳ x = sym (cancel (x ⁻¹) _) ∘ cong (_∙_ _) (cancel x (x ⁻¹)) ∘ inverseˡ _

data List A : Set where
  [] : List A
  _∷_ : A → List A → List A

_++_ : ∀ {A} → List A → List A → List A
[] ++ v = v
(x ∷ u) ++ v = x ∷ u ++ v

++-assoc : ∀ {A} (u v w : List A) → (u ++ v) ++ w ≡ u ++ v ++ w
++-assoc [] v w = refl
++-assoc (x ∷ u) v w = cong (_∷_ x) (++-assoc u v w)

data Letter : Set where
  up down : Letter

data Dyck : List Letter → Set where
  flat : Dyck []
  hill : ∀ {u v} → Dyck u → Dyck v → Dyck (up ∷ u ++ down ∷ v)

data Polish : List Letter → Set where
  leaf : Polish (down ∷ [])
  fork : ∀ {u v} → Polish u → Polish v → Polish (up ∷ u ++ v)

regroup : ∀ u v → (u ++ down ∷ []) ++ v ++ down ∷ [] ≡ (u ++ down ∷ v) ++ down ∷ []
regroup u v = ++-assoc u _ _ ∘ sym (++-assoc u (down ∷ v) _)

close : ∀ {w} → Dyck w → Polish (w ++ down ∷ [])
close flat = leaf
close (hill {u} {v} p q) = subst (λ w → Polish (up ∷ w)) (regroup u v) (fork (close p) (close q))

data Closed : List Letter → Set where
  _,_ : ∀ w → Dyck w → Closed (w ++ down ∷ [])

reopen : ∀ {w} → Polish w → Closed w
reopen leaf = [] , flat
reopen (fork p q) with reopen p | reopen q
... | u , d | v , e = subst (λ w → Closed (up ∷ w)) (sym (regroup u v)) (_ , hill d e)

record Bounded (limit : ℕ) : Set where
  field
    value : ℕ
    @0 bound : value < limit

functions : ∀ {A B} → List (A → B)
functions = []
