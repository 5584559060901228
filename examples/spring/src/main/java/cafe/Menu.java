package cafe;

/** Declared in menu.xml. */
public class Menu {
    private final int price;

    public Menu(int price) {
        this.price = price;
    }

    public int price() {
        return price;
    }
}
